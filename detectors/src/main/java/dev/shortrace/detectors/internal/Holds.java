package dev.shortrace.detectors.internal;

/** Immutable lists of the sections that a thread is in, innermost first. Lists share their tails. */
final class Holds extends Table {
    private static final int SECTION = 0;
    private static final int OUTER = 1;

    Holds(Footprint footprint) {
        super(footprint, Column.SECTION, Column.LINK);
    }

    int with(int holds, int section) {
        int row = append(stride);
        cells[row + SECTION] = section;
        cells[row + OUTER] = holds;
        return row;
    }

    int without(int holds, int section) {
        if (holds == NONE || section(holds) == section) {
            return outer(holds);
        }
        return with(without(outer(holds), section), section(holds));
    }

    int section(int holds) {
        return cells[holds + SECTION];
    }

    int outer(int holds) {
        return cells[holds + OUTER];
    }

    void markOuter() {
        markLinked(OUTER);
    }
}
