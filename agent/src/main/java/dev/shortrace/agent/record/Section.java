package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Sites;
import org.jspecify.annotations.Nullable;

/** One thread's hold on one lock. See {@link Sections} and {@link OwnSections}. */
final class Section {
    final Shadow lock;
    final boolean monitor;
    int site = Sites.NONE;
    int depth = 1;

    /** The call stack that took the lock, as the ring gave it. */
    @Nullable
    Object stack;

    /** Whether it holds the read side of a read-write lock. */
    boolean readLock;

    /** Whether a {@code tryLock} took it, which would not have waited for ever. */
    boolean tried;

    /** Whether own code took the lock, and whether own code made the call in which it was taken. */
    boolean own;

    boolean inOwnCall;

    /** Whether the full trace has its acquire. */
    boolean acquireRecorded;

    InOwnTrace inOwnTrace = InOwnTrace.NO;

    /** Whether it may have run untraced code. */
    boolean pinned;

    /** Whether it has been ordered after the lock's pinned sections. */
    boolean followsPinned;

    /** Whether the thread has let the monitor go for the time of a {@code wait}. */
    boolean waiting;

    /** Whether and how the own trace has its acquire. */
    enum InOwnTrace {
        NO,
        SHARED,
        EXCLUSIVE
    }

    Section(Shadow lock, boolean monitor) {
        this.lock = lock;
        this.monitor = monitor;
    }
}
