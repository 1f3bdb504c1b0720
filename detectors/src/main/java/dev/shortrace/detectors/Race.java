package dev.shortrace.detectors;

import org.jspecify.annotations.Nullable;

/**
 * Two conflicting accesses that nothing orders. Of all the partners of {@code second}, {@code first} is the nearest.
 *
 * @param fingerprint 16 hex digits that are the same in every run for the same two sites, in either order. The
 *     variable takes part only when a site is missing
 * @param witness the schedule that makes the accesses meet; only {@code syncp} has one
 */
public record Race(
        String variable,
        Access first,
        Access second,
        String fingerprint,
        @Nullable Witness witness) {
    /** The number of events from the first access to the second, both included. */
    public long span() {
        return second.index() - first.index() + 1;
    }
}
