package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Table;

/** Immutable lists of the sections that a thread is in, innermost first. Lists share their tails. */
public final class Locksets extends Table {
    private static final int SECTION = 0;
    private static final int OUTER = 1;

    Locksets(Footprint footprint) {
        super(footprint, Column.SECTION, Column.LINK);
    }

    public int with(int lockset, int section) {
        int row = append(stride);
        cells[row + SECTION] = section;
        cells[row + OUTER] = lockset;
        return row;
    }

    public int without(int lockset, int section) {
        if (lockset == NONE || section(lockset) == section) {
            return outer(lockset);
        }
        return with(without(outer(lockset), section), section(lockset));
    }

    public int section(int lockset) {
        return cells[lockset + SECTION];
    }

    public int outer(int lockset) {
        return cells[lockset + OUTER];
    }

    public void markOuter() {
        markLinked(OUTER);
    }
}
