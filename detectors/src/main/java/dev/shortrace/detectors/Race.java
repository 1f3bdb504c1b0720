package dev.shortrace.detectors;

import org.jspecify.annotations.Nullable;

/**
 * Two conflicting accesses that nothing orders. Of all the partners of {@code second}, {@code first} is the nearest.
 *
 * @param fingerprint 16 hex digits that are the same in every run for the same two sites, in either order. The
 *     variable takes part only when a site is missing
 * @param witness the schedule that makes the accesses meet; only {@code syncp} has one
 * @param confirmed whether the agent saw the two threads at their accesses at the same time
 */
public record Race(
        String variable,
        Access first,
        Access second,
        String fingerprint,
        @Nullable Witness witness,
        String name,
        String identity,
        String key,
        boolean confirmed)
        implements Finding {
    /** A predicted race of a trace that says no more about its variable and sites than their names. */
    public Race(String variable, Access first, Access second, String fingerprint, @Nullable Witness witness) {
        this(variable, first, second, fingerprint, witness, variable, fingerprint, fingerprint, false);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
        return visitor.race(this);
    }

    @Override
    public boolean proved() {
        return true;
    }

    @Override
    public long span() {
        return second.index() - first.index() + 1;
    }
}
