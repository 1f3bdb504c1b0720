package dev.shortrace.detectors.internal.orderings;

/** Whether some events of different threads can all be next at the same moment. */
public enum Verdict {
    ORDERED,
    CONCURRENT,
    /** The answer depends on history that was forgotten. */
    UNDECIDED
}
