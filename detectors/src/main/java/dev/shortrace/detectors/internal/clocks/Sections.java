package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.IndexedTable;

/**
 * The outermost critical sections, in the order of their acquires. Each lock has a list, newest first. The section of a
 * read lock is in no list and has its release at time 0, so that no clock cuts it and it orders nothing.
 */
public final class Sections extends IndexedTable {
    /** A section's share of the indexes that {@link Ideal} and {@link LaterAcquires} build on demand. */
    private static final int INDEX_BYTES = 12;

    private static final int LOCK = 0;
    private static final int SLOT = 1;
    private static final int ACQUIRED = 2;
    private static final int RELEASED = 3;
    private static final int PREVIOUS = 4;
    private static final int SITE = 5;
    private static final int CLOCK = 6;
    private static final int LOCKSET = 7;

    Sections(Footprint footprint) {
        super(
                footprint,
                INDEX_BYTES,
                Column.LOCK,
                Column.SLOT,
                Column.SIGNED_TIME,
                Column.END_TIME,
                Column.LINK,
                Column.SITE,
                Column.CLOCK,
                Column.LOCKSET);
    }

    public int add(int lock, int slot, int time, int site, int previous) {
        int section = appendRow();
        int[] row = cells;
        row[section + LOCK] = lock;
        row[section + SLOT] = slot;
        row[section + ACQUIRED] = time;
        row[section + PREVIOUS] = previous;
        row[section + SITE] = site;
        finish(section, OPEN, NONE, NONE);
        return section;
    }

    /** Records the release, with the thread's clock and the sections that it is still in. */
    public void finish(int section, int time, int clock, int lockset) {
        cells[section + RELEASED] = time;
        cells[section + CLOCK] = clock;
        cells[section + LOCKSET] = lockset;
    }

    public int lock(int section) {
        return cells[section + LOCK];
    }

    public int slot(int section) {
        return cells[section + SLOT];
    }

    public int acquired(int section) {
        return cells[section + ACQUIRED];
    }

    public int released(int section) {
        return cells[section + RELEASED];
    }

    public int previous(int section) {
        return cells[section + PREVIOUS];
    }

    public int site(int section) {
        return cells[section + SITE];
    }

    public int clock(int section) {
        return cells[section + CLOCK];
    }

    public int lockset(int section) {
        return cells[section + LOCKSET];
    }

    public int lastAcquiredBefore(int time) {
        return lastBefore(ACQUIRED, time);
    }
}
