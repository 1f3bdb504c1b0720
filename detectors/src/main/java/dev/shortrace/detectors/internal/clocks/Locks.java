package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.NamedTable;

/** The locks. */
public final class Locks extends NamedTable {
    private static final int OWNER = 0;
    private static final int ENTRIES = 1;
    private static final int LAST = 2;

    /** The most entries that are counted. The bit above them says whether the lock has been held as a read lock. */
    private static final int MAX_ENTRIES = (1 << 30) - 1;

    Locks(Footprint footprint) {
        super(footprint, Column.THREAD, Column.VALUE, Column.SECTION);
    }

    public int owner(int lock) {
        return cells[lock + OWNER];
    }

    /** How many times the owner has entered the lock. */
    public int entries(int lock) {
        return cells[lock + ENTRIES] & MAX_ENTRIES;
    }

    public void setOwner(int lock, int thread, int entries) {
        cells[lock + OWNER] = thread;
        cells[lock + ENTRIES] = (cells[lock + ENTRIES] & ~MAX_ENTRIES) | Math.min(entries, MAX_ENTRIES);
    }

    boolean isReadWrite(int lock) {
        return cells[lock + ENTRIES] > MAX_ENTRIES;
    }

    public void setReadWrite(int lock) {
        cells[lock + ENTRIES] |= MAX_ENTRIES + 1;
    }

    /** The lock's latest section. */
    public int last(int lock) {
        return cells[lock + LAST];
    }

    public void setLast(int lock, int section) {
        cells[lock + LAST] = section;
    }
}
