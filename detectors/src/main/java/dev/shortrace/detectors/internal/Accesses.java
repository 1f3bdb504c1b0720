package dev.shortrace.detectors.internal;

/** The reads and writes in the window. Each variable has a list of its reads and one of its writes, newest first. */
final class Accesses extends Table {
    private static final int TIME = 0;
    private static final int PREVIOUS = 1;
    private static final int SLOT = 2;
    private static final int SITE = 3;
    private static final int CLOCK = 4;
    private static final int HOLDS = 5;

    Accesses(Footprint footprint) {
        super(footprint, Column.TIME, Column.LINK, Column.SLOT, Column.SITE, Column.CLOCK, Column.HOLD);
    }

    /** Starts a row that {@link #fill} completes. */
    int add(int previous, int slot) {
        int row = append(stride);
        cells[row + PREVIOUS] = previous;
        cells[row + SLOT] = slot;
        return row;
    }

    void fill(int access, int time, int site, int clock, int holds) {
        int[] row = cells;
        row[access + TIME] = time;
        row[access + SITE] = site;
        row[access + CLOCK] = clock;
        row[access + HOLDS] = holds;
    }

    int time(int access) {
        return cells[access + TIME];
    }

    int previous(int access) {
        return cells[access + PREVIOUS];
    }

    void setPrevious(int access, int previous) {
        cells[access + PREVIOUS] = previous;
    }

    int slot(int access) {
        return cells[access + SLOT];
    }

    int site(int access) {
        return cells[access + SITE];
    }

    /** The thread's clock just before the access. */
    int clock(int access) {
        return cells[access + CLOCK];
    }

    int holds(int access) {
        return cells[access + HOLDS];
    }
}
