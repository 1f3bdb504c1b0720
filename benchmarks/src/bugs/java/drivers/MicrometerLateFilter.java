package drivers;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;

/** One thread registers meters while another adds filters. */
public final class MicrometerLateFilter {

    public static void main(String[] args) throws Exception {
        MeterRegistry registry = new SimpleMeterRegistry();
        registry.counter("started");
        TwoThreads.together(
                round -> registry.counter("requests" + round),
                round -> registry.config().meterFilter(MeterFilter.denyNameStartsWith("debug" + round)));
    }
}
