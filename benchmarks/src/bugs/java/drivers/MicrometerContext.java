package drivers;

import io.micrometer.observation.Observation;

/** Two threads keep values in the context of one observation. */
public final class MicrometerContext {

    public static void main(String[] args) throws Exception {
        Observation.Context context = new Observation.Context();
        TwoThreads.together(round -> context.computeIfAbsent("key" + round, key -> "value"));
    }
}
