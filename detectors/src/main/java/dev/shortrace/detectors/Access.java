package dev.shortrace.detectors;

import java.util.List;

/**
 * One side of a race or a suspect.
 *
 * @param index the event's place in the trace, from 0
 * @param op {@link Op#READ} or {@link Op#WRITE}
 * @param site the first line of the event's site; empty if it has none
 * @param stack the callers, innermost first
 * @param threadOrigin the site at which the thread was started; empty if unknown
 * @param locks the critical sections around the access, outermost first
 * @param frame the site with its package, if the trace gives one, as in {@code com.acme.Cache.get(Cache.java:41)}
 * @param own whether the application's own code made the access
 * @param lazy whether it is a write that caches an immutable value lazily, which is probably benign
 * @param test the test that was running; empty if none was
 * @param originFrame {@code threadOrigin} with its package
 * @param originStack the callers of {@code threadOrigin}
 */
public record Access(
        long index,
        String thread,
        Op op,
        String site,
        List<String> stack,
        String threadOrigin,
        List<Section> locks,
        String frame,
        boolean own,
        boolean lazy,
        String test,
        String originFrame,
        List<String> originStack) {
    public Access {
        stack = List.copyOf(stack);
        locks = List.copyOf(locks);
        originStack = List.copyOf(originStack);
    }

    /** An access of a trace that has no marks, and whose sites give only places and callers. */
    public Access(
            long index,
            String thread,
            Op op,
            String site,
            List<String> stack,
            String threadOrigin,
            List<Section> locks) {
        this(index, thread, op, site, stack, threadOrigin, locks, site, false, false, "", threadOrigin, List.of());
    }
}
