package dev.shortrace.detectors;

import java.io.Serializable;

/**
 * How a detector works. Start from {@link #DEFAULT} and change what you need with the {@code with} methods.
 *
 * @param window the longest span of a reported race in events, or {@link #ALL}
 * @param maxState the most heap that the detector keeps, in bytes
 * @param everyEvent whether each racy event is reported, or only the first of each pair of sites
 * @param strict whether a trace that needs a {@link Repair} is refused
 */
public record Settings(
        Algorithm algorithm, long window, long maxState, boolean everyEvent, boolean strict, Suppressions suppressions)
        implements Serializable {
    /** The window that covers the whole trace. */
    public static final long ALL = Long.MAX_VALUE;

    /** The smallest {@code maxState}. */
    public static final long MIN_STATE = 16 << 10;

    /** {@code syncp} over a million events in 256 MiB. */
    public static final Settings DEFAULT =
            new Settings(Algorithm.SYNCP, 1_000_000, 256 << 20, false, false, Suppressions.NONE);

    public Settings {
        if (window < 2) {
            throw new IllegalArgumentException("the window must be 2 events or more, not " + window);
        }
        if (maxState < MIN_STATE) {
            throw new IllegalArgumentException("the state limit must be 16K or more, not " + maxState + " bytes");
        }
    }

    public Settings withAlgorithm(Algorithm value) {
        return new Settings(value, window, maxState, everyEvent, strict, suppressions);
    }

    public Settings withWindow(long events) {
        return new Settings(algorithm, events, maxState, everyEvent, strict, suppressions);
    }

    public Settings withMaxState(long bytes) {
        return new Settings(algorithm, window, bytes, everyEvent, strict, suppressions);
    }

    public Settings withEveryEvent(boolean value) {
        return new Settings(algorithm, window, maxState, value, strict, suppressions);
    }

    public Settings withStrict(boolean value) {
        return new Settings(algorithm, window, maxState, everyEvent, value, suppressions);
    }

    public Settings withSuppressions(Suppressions value) {
        return new Settings(algorithm, window, maxState, everyEvent, strict, value);
    }
}
