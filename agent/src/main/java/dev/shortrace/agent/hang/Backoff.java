package dev.shortrace.agent.hang;

/** Spaces out a check that keeps finding the same: it is due at once, then after 1, 2, 4, 8 and every 16 rounds. */
final class Backoff {
    private static final int LONGEST = 16;

    private int interval = 1;
    private int left;

    /** Something has changed. */
    void reset() {
        interval = 1;
        left = 0;
    }

    /** Counts a round. */
    boolean isDue() {
        if (--left > 0) {
            return false;
        }
        left = interval;
        interval = Math.min(LONGEST, 2 * interval);
        return true;
    }
}
