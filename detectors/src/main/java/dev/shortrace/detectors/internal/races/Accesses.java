package dev.shortrace.detectors.internal.races;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Table;

/** The reads and writes in the window. Each variable has a list of its reads and one of its writes, newest first. */
public final class Accesses extends Table {
    private static final int TIME = 0;
    private static final int PREVIOUS = 1;
    private static final int SLOT = 2;
    private static final int SITE = 3;
    private static final int CLOCK = 4;
    private static final int LOCKSET = 5;

    Accesses(Footprint footprint) {
        super(footprint, Column.TIME, Column.LINK, Column.SLOT, Column.SITE, Column.CLOCK, Column.LOCKSET);
    }

    /** Starts a row that {@link #fill} completes. */
    public int add(int previous, int slot) {
        int row = append(stride);
        cells[row + PREVIOUS] = previous;
        cells[row + SLOT] = slot;
        return row;
    }

    public void fill(int access, int time, int site, int clock, int lockset) {
        int[] row = cells;
        row[access + TIME] = time;
        row[access + SITE] = site;
        row[access + CLOCK] = clock;
        row[access + LOCKSET] = lockset;
    }

    public int time(int access) {
        return cells[access + TIME];
    }

    public int previous(int access) {
        return cells[access + PREVIOUS];
    }

    public void setPrevious(int access, int previous) {
        cells[access + PREVIOUS] = previous;
    }

    public int slot(int access) {
        return cells[access + SLOT];
    }

    public int site(int access) {
        return cells[access + SITE];
    }

    /** The thread's clock just before the access. */
    public int clock(int access) {
        return cells[access + CLOCK];
    }

    public int lockset(int access) {
        return cells[access + LOCKSET];
    }
}
