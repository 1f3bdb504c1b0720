package dev.shortrace.detectors.internal.races;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.NamedTable;

/**
 * The variables. Beside the heads of its two access lists, each has two short cuts for {@link PartnerSearch}:
 *
 * <ul>
 *   <li>its <i>barrier</i>, the last write whose clock held every earlier access. What comes after it comes after them all.
 *   <li>its <i>guard</i>, a lock held at every access after the two <i>unguarded</i> ones. A thread that holds it can race only
 *       with those and older ones.
 * </ul>
 */
public final class Variables extends NamedTable {
    /** Names the list of reads, as {@link #WRITES} does that of writes. Each is the code of its operation. */
    public static final int READS = 0;

    public static final int WRITES = 1;

    private static final int LAST = 0;
    private static final int UNGUARDED = 2;
    private static final int GUARD = 4;
    private static final int BARRIER_SLOT = 5;
    private static final int BARRIER_TIME = 6;

    Variables(Footprint footprint) {
        super(
                footprint,
                Column.ACCESS,
                Column.ACCESS,
                Column.ACCESS,
                Column.ACCESS,
                Column.LOCK,
                Column.SLOT,
                Column.TIME);
    }

    public int last(int variable, int list) {
        return cells[variable + LAST + list];
    }

    public void setLast(int variable, int list, int access) {
        cells[variable + LAST + list] = access;
    }

    int unguarded(int variable, int list) {
        return cells[variable + UNGUARDED + list];
    }

    int guard(int variable) {
        return cells[variable + GUARD];
    }

    /** Makes the lock the guard of the accesses to come. */
    void setGuard(int variable, int lock) {
        cells[variable + GUARD] = lock;
        cells[variable + UNGUARDED + READS] = last(variable, READS);
        cells[variable + UNGUARDED + WRITES] = last(variable, WRITES);
    }

    void dropGuard(int variable) {
        cells[variable + GUARD] = NONE;
    }

    int barrierSlot(int variable) {
        return cells[variable + BARRIER_SLOT];
    }

    int barrierTime(int variable) {
        return cells[variable + BARRIER_TIME];
    }

    void setBarrier(int variable, int slot, int time) {
        cells[variable + BARRIER_SLOT] = slot;
        cells[variable + BARRIER_TIME] = time;
    }
}
