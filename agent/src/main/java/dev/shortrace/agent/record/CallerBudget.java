package dev.shortrace.agent.record;

/**
 * Bounds the bytes that callers add to a trace. Every batch repeats its names, and a busy service has thousands of
 * different stacks in each, which would make its trace many times larger.
 *
 * <p>The budget starts full, which is enough for a test or a short run, and each event earns a little. The lower half is
 * kept for objects that two threads have touched, since a race is on one of those.
 */
final class CallerBudget {
    /** What a batch earns however small it is, so that a quiet program always has its callers. */
    private static final int BYTES_PER_BATCH = 16 << 10;

    private final long capacity;
    private final int bytesPerEvent;
    private long left;

    CallerBudget(long capacity, int bytesPerEvent) {
        this.capacity = capacity;
        this.bytesPerEvent = bytesPerEvent;
        left = capacity;
    }

    boolean allows(boolean shared) {
        return left > (shared ? 0 : capacity / 2);
    }

    void spend(int bytes) {
        left -= bytes;
    }

    void earn(int eventsOfBatch) {
        left = Math.min(capacity, left + BYTES_PER_BATCH + (long) eventsOfBatch * bytesPerEvent);
    }
}
