package dev.shortrace.detectors;

import java.util.List;

/**
 * A critical section.
 *
 * @param site where the lock was acquired
 * @param acquired the index of the acquire, or -1 if it is no longer known
 * @param released the index of the release, or -1 if the lock was still held at the time of the report
 * @param name the lock as people read it: the field that holds it, if the trace gives one
 * @param frame the site with its package, if the trace gives one
 * @param stack the callers of the acquire, innermost first
 * @param own whether the application's own code acquired the lock
 * @param shared whether the lock is held as a read lock
 */
public record Section(
        String thread,
        String lock,
        String site,
        long acquired,
        long released,
        String name,
        String frame,
        List<String> stack,
        boolean own,
        boolean shared) {
    public Section {
        stack = List.copyOf(stack);
    }

    /** A section of a trace that has no marks, and whose sites give only places. */
    public Section(String thread, String lock, String site, long acquired, long released) {
        this(thread, lock, site, acquired, released, lock, site, List.of(), false, false);
    }
}
