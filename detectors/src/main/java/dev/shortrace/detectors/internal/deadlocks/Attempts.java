package dev.shortrace.detectors.internal.deadlocks;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Table;

/**
 * The attempts in the window. An attempt is an acquire, or a request, by a thread that holds other locks. It has a row for
 * each of those locks, in the list of the {@link LockEdges edge} from that lock to the wanted one, newest first.
 */
public final class Attempts extends Table {
    private static final int TIME = 0;
    private static final int SLOT = 1;
    private static final int SITE = 2;
    private static final int CLOCK = 3;
    private static final int LOCKSET = 4;
    private static final int PREVIOUS = 5;
    private static final int SKIP = 6;

    Attempts(Footprint footprint) {
        super(footprint, Column.TIME, Column.SLOT, Column.SITE, Column.CLOCK, Column.LOCKSET, Column.LINK, Column.LINK);
    }

    public int add(int time, int slot, int site, int clock, int lockset, int previous) {
        int attempt = append(stride);
        int[] row = cells;
        row[attempt + TIME] = time;
        row[attempt + SLOT] = slot;
        row[attempt + SITE] = site;
        row[attempt + CLOCK] = clock;
        row[attempt + LOCKSET] = lockset;
        row[attempt + PREVIOUS] = previous;
        row[attempt + SKIP] = previous;
        return attempt;
    }

    public int time(int attempt) {
        return cells[attempt + TIME];
    }

    public int slot(int attempt) {
        return cells[attempt + SLOT];
    }

    public int site(int attempt) {
        return cells[attempt + SITE];
    }

    /** The thread's clock just before the attempt. */
    public int clock(int attempt) {
        return cells[attempt + CLOCK];
    }

    /** The sections that the thread was in just before the attempt. */
    public int lockset(int attempt) {
        return cells[attempt + LOCKSET];
    }

    public int previous(int attempt) {
        return cells[attempt + PREVIOUS];
    }

    /** An earlier attempt of the list, such that all those between the two are in this attempt's past. */
    public int skip(int attempt) {
        return cells[attempt + SKIP];
    }

    void setSkip(int attempt, int skip) {
        cells[attempt + SKIP] = skip;
    }
}
