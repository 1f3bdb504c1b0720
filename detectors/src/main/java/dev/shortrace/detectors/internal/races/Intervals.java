package dev.shortrace.detectors.internal.races;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Table;

/**
 * Stretches of an access list in which one slot has no partner, so that it never tests them again. Those of one list
 * and slot form a stack, newest first. A collection drops them all.
 */
public final class Intervals extends Table {
    private static final int NEWEST = 0;
    private static final int RESUME = 1;
    private static final int UNDECIDED = 2;
    private static final int IN_PAST = 3;
    private static final int OLDER = 4;

    Intervals(Footprint footprint) {
        super(footprint, Column.ACCESS, Column.ACCESS, Column.TIME, Column.VALUE, Column.LINK);
    }

    public int add(int newest, int resume, int undecided, boolean inPast, int older) {
        int row = append(stride);
        cells[row + NEWEST] = newest;
        cells[row + RESUME] = resume;
        cells[row + UNDECIDED] = undecided;
        cells[row + IN_PAST] = inPast ? 1 : 0;
        cells[row + OLDER] = older;
        return row;
    }

    int newest(int interval) {
        return cells[interval + NEWEST];
    }

    /** The first access beyond the stretch. */
    public int resume(int interval) {
        return cells[interval + RESUME];
    }

    /** The time of the newest undecided access in the stretch, or 0. */
    public int undecided(int interval) {
        return cells[interval + UNDECIDED];
    }

    /** Whether every access in the stretch was in the slot's own clock. */
    public boolean inPast(int interval) {
        return cells[interval + IN_PAST] != 0;
    }

    int older(int interval) {
        return cells[interval + OLDER];
    }
}
