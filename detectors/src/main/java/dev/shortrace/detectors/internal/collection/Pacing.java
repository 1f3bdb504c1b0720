package dev.shortrace.detectors.internal.collection;

/**
 * When to collect. Tests use other values than {@link #STANDARD} to reach in a few events what takes billions.
 *
 * @param eager whether to collect after every event
 * @param maxAge the most events that the state may reach back, so that times fit an int
 */
public record Pacing(boolean eager, int maxAge) {
    public static final Pacing STANDARD = new Pacing(false, 1 << 30);

    /** The time at which a collection is due whatever the footprint. */
    public int oldestTime() {
        return maxAge + (maxAge >> 1);
    }
}
