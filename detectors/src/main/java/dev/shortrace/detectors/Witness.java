package dev.shortrace.detectors;

import java.util.List;

/**
 * A schedule after which both accesses of a race are next in their threads: run every event before index {@code from},
 * then, in trace order, the events of each listed thread up to its index. All other events wait.
 *
 * @param threads how far each thread runs, the furthest first
 * @param omittedThreads how many more threads run than the list has room for; they are those that stop earliest
 * @param sections for illustration, some critical sections of the two threads that begin between the two accesses
 */
public record Witness(long from, List<Progress> threads, int omittedThreads, List<Section> sections) {
    public Witness {
        threads = List.copyOf(threads);
        sections = List.copyOf(sections);
    }

    /** The thread runs those of its events whose index is at most {@code through}. */
    public record Progress(String thread, long through) {}
}
