package dev.shortrace.agent.record;

/** One thread's hold on one lock. See {@link Sections}. */
final class Section {
    final Shadow lock;
    final boolean monitor;
    int site;
    int depth = 1;

    /** Whether the trace has its acquire. */
    boolean acquireRecorded;

    /** Whether it may have run untraced code. */
    boolean pinned;

    /** Whether the thread has let the monitor go for the time of a {@code wait}. */
    boolean waiting;

    Section(Shadow lock, boolean monitor, int site) {
        this.lock = lock;
        this.monitor = monitor;
        this.site = site;
    }
}
