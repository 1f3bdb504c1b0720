package dev.shortrace.detectors.internal;

/** The locks. */
final class Locks extends NamedTable {
    private static final int OWNER = 0;
    private static final int ENTRIES = 1;
    private static final int LAST = 2;

    Locks(Footprint footprint) {
        super(footprint, Column.THREAD, Column.VALUE, Column.SECTION);
    }

    int owner(int lock) {
        return cells[lock + OWNER];
    }

    /** How many times the owner has entered the lock. */
    int entries(int lock) {
        return cells[lock + ENTRIES];
    }

    void setOwner(int lock, int thread, int entries) {
        cells[lock + OWNER] = thread;
        cells[lock + ENTRIES] = entries;
    }

    /** The lock's latest section. */
    int last(int lock) {
        return cells[lock + LAST];
    }

    void setLast(int lock, int section) {
        cells[lock + LAST] = section;
    }
}
