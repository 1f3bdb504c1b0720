package dev.shortrace.detectors;

import java.util.List;

/**
 * One side of a race.
 *
 * @param index the event's place in the trace, from 0
 * @param op {@link Op#READ} or {@link Op#WRITE}
 * @param site the first line of the event's site; empty if it has none
 * @param stack the further lines of the site: the callers, innermost first
 * @param threadOrigin the site at which the thread was started; empty if unknown
 * @param locks the critical sections around the access, outermost first
 */
public record Access(
        long index, String thread, Op op, String site, List<String> stack, String threadOrigin, List<Section> locks) {
    public Access {
        stack = List.copyOf(stack);
        locks = List.copyOf(locks);
    }
}
