package dev.shortrace.detectors.internal.storage;

/** What the cells of a {@link Table}'s column mean, which is all that moving, saving and checking a table need. */
public enum Column {
    /** A plain number. */
    VALUE,
    /** A time. One before the horizon becomes 0. */
    TIME,
    /** A {@link #TIME}, or {@link Table#OPEN}. */
    END_TIME,
    /** A time that goes on counting down before the horizon, so that a report can still give its index. */
    SIGNED_TIME,
    /** An earlier row of the same table. Links point only backwards, so no list has a cycle. */
    LINK,
    ACCESS,
    ATTEMPT,
    CLOCK,
    CLOCK_NODE,
    INTERVAL,
    LOCK,
    LOCK_EDGE,
    LOCK_NODE,
    LOCKSET,
    SECTION,
    SITE,
    SLOT,
    SLOT_OWNER,
    SUSPENSION,
    THREAD
}
