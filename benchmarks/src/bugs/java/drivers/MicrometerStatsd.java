package drivers;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.config.NamingConvention;
import io.micrometer.statsd.StatsdConfig;
import io.micrometer.statsd.StatsdMeterRegistry;

/** Two threads take turns to count on one meter, whose naming convention changes in between. */
public final class MicrometerStatsd {

    public static void main(String[] args) throws Exception {
        // With a sink for its lines, the registry opens no connection.
        StatsdMeterRegistry registry = StatsdMeterRegistry.builder(StatsdConfig.DEFAULT)
                .lineSink(line -> {})
                .build();
        Counter requests = registry.counter("requests", "route", "home");
        TwoThreads.inTurns(round -> requests.increment(), round -> {
            registry.config().namingConvention(round % 2 == 0 ? NamingConvention.snakeCase : NamingConvention.dot);
            requests.increment();
        });
        registry.close();
    }
}
