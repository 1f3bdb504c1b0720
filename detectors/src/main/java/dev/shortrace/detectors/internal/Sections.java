package dev.shortrace.detectors.internal;

/** The outermost critical sections, in the order of their acquires. Each lock has a list, newest first. */
final class Sections extends Table {
    /** A section's share of the indexes that {@link Ideal} and {@link LaterAcquires} build on demand. */
    private static final int INDEX_BYTES = 12;

    private static final int LOCK = 0;
    private static final int SLOT = 1;
    private static final int ACQUIRED = 2;
    private static final int RELEASED = 3;
    private static final int PREVIOUS = 4;
    private static final int SITE = 5;
    private static final int CLOCK = 6;
    private static final int HOLDS = 7;

    Sections(Footprint footprint) {
        super(
                footprint,
                Column.LOCK,
                Column.SLOT,
                Column.SIGNED_TIME,
                Column.END_TIME,
                Column.LINK,
                Column.SITE,
                Column.CLOCK,
                Column.HOLD);
    }

    int add(int lock, int slot, int time, int site, int previous) {
        int section = append(stride);
        int[] row = cells;
        row[section + LOCK] = lock;
        row[section + SLOT] = slot;
        row[section + ACQUIRED] = time;
        row[section + PREVIOUS] = previous;
        row[section + SITE] = site;
        finish(section, OPEN, NONE, NONE);
        footprint.bytes += INDEX_BYTES;
        return section;
    }

    /** Records the release, with the thread's clock and the sections that it is still in. */
    void finish(int section, int time, int clock, int holds) {
        cells[section + RELEASED] = time;
        cells[section + CLOCK] = clock;
        cells[section + HOLDS] = holds;
    }

    int lock(int section) {
        return cells[section + LOCK];
    }

    int slot(int section) {
        return cells[section + SLOT];
    }

    int acquired(int section) {
        return cells[section + ACQUIRED];
    }

    int released(int section) {
        return cells[section + RELEASED];
    }

    int previous(int section) {
        return cells[section + PREVIOUS];
    }

    int site(int section) {
        return cells[section + SITE];
    }

    int clock(int section) {
        return cells[section + CLOCK];
    }

    int holds(int section) {
        return cells[section + HOLDS];
    }

    int lastAcquiredBefore(int time) {
        return lastBefore(ACQUIRED, time);
    }

    @Override
    long usedBytes() {
        return super.usedBytes() + indexBytes();
    }

    @Override
    long reservedBytes() {
        return super.reservedBytes() + indexBytes();
    }

    private long indexBytes() {
        return (long) INDEX_BYTES * (end / stride - 1);
    }
}
