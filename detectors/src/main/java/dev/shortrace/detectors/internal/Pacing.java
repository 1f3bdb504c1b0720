package dev.shortrace.detectors.internal;

/**
 * When to collect. Tests use other values than {@link #STANDARD} to reach in a few events what takes billions.
 *
 * @param eager whether to collect after every event
 * @param maxAge the most events that the state may reach back, so that times fit an int
 */
record Pacing(boolean eager, int maxAge) {
    static final Pacing STANDARD = new Pacing(false, 1 << 30);

    /** The time at which a collection is due whatever the footprint. */
    int oldestTime() {
        return maxAge + (maxAge >> 1);
    }
}
