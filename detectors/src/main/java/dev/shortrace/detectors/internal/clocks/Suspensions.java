package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Schema;
import dev.shortrace.detectors.internal.storage.Table;
import java.io.IOException;

/** Locks that a repair took from a thread, which will take them back. Each thread has a list. */
public final class Suspensions extends Table {
    private static final int LOCK = 0;
    private static final int ENTRIES = 1;
    private static final int SITE = 2;
    private static final int NEXT = 3;

    Suspensions(Footprint footprint) {
        super(footprint, Column.LOCK, Column.VALUE, Column.SITE, Column.LINK);
    }

    public int with(int list, int lock, int entries, int site) {
        int row = append(stride);
        cells[row + LOCK] = lock;
        cells[row + ENTRIES] = entries;
        cells[row + SITE] = site;
        cells[row + NEXT] = list;
        return row;
    }

    /** Unlinks one of the list's rows, and returns the list. */
    public int without(int list, int suspension) {
        if (list == suspension) {
            return next(list);
        }
        int before = list;
        while (next(before) != suspension) {
            before = next(before);
        }
        cells[before + NEXT] = next(suspension);
        return list;
    }

    /** The list's row for the lock, or {@link #NONE}. */
    public int find(int list, int lock) {
        int row = list;
        while (row != NONE && lock(row) != lock) {
            row = next(row);
        }
        return row;
    }

    @Override
    public void check(Schema schema) throws IOException {
        super.check(schema);
        for (int row = stride; row < end; row += stride) {
            StateInput.require(lock(row) != NONE, "a suspended lock");
        }
    }

    public int lock(int suspension) {
        return cells[suspension + LOCK];
    }

    public int entries(int suspension) {
        return cells[suspension + ENTRIES];
    }

    public void setEntries(int suspension, int entries) {
        cells[suspension + ENTRIES] = entries;
    }

    public int site(int suspension) {
        return cells[suspension + SITE];
    }

    public int next(int suspension) {
        return cells[suspension + NEXT];
    }
}
