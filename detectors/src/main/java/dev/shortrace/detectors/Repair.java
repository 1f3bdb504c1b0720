package dev.shortrace.detectors;

/**
 * One kind of ill-formed locking that the detector worked around, with its first place.
 *
 * @param index the first event that needed it; {@code thread} and {@code lock} are that event's
 * @param count how many events needed it
 */
public record Repair(Kind kind, long index, String thread, String lock, long count) {
    /** What was wrong, and what was made of it. */
    public enum Kind {
        /** The holder is taken to have released the lock just before, and to take it back when it can. */
        ACQUIRE_OF_HELD_LOCK("acquires", "which another thread holds"),
        /** The release is ordered before every later acquire of the lock. After a gap this needs no repair. */
        RELEASE_OF_UNHELD_LOCK("releases", "which it does not hold");

        private final String verb;
        private final String fault;

        Kind(String verb, String fault) {
            this.verb = verb;
            this.fault = fault;
        }
    }

    /** The first place and its fault, in words. */
    public String describe() {
        return "event " + index + ": " + thread + " " + kind.verb + " " + lock + ", " + kind.fault;
    }
}
