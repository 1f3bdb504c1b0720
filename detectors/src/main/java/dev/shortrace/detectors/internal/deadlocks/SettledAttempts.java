package dev.shortrace.detectors.internal.deadlocks;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.NamedTable;

/**
 * By a key of {@link PairSearch}, a stretch of one edge's attempts with which one slot cannot deadlock, so that it never
 * tests them again. A collection drops them all.
 */
public final class SettledAttempts extends NamedTable {
    private static final int NEWEST = 0;
    private static final int RESUME = 1;
    private static final int UNDECIDED = 2;

    SettledAttempts(Footprint footprint) {
        super(footprint, Column.ATTEMPT, Column.ATTEMPT, Column.TIME);
    }

    public void set(int stretch, int newest, int resume, int undecided) {
        cells[stretch + NEWEST] = newest;
        cells[stretch + RESUME] = resume;
        cells[stretch + UNDECIDED] = undecided;
    }

    public boolean covers(int stretch, int attempt) {
        return attempt <= cells[stretch + NEWEST] && attempt > resume(stretch);
    }

    /** The first attempt beyond the stretch. */
    public int resume(int stretch) {
        return cells[stretch + RESUME];
    }

    /** The time of the newest undecided attempt in the stretch, or 0. */
    public int undecided(int stretch) {
        return cells[stretch + UNDECIDED];
    }
}
