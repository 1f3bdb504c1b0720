package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Table;

/** Which thread had a slot from when to when. Each slot has a list, newest first. */
public final class SlotOwners extends Table {
    private static final int THREAD = 0;
    private static final int FIRST = 1;
    private static final int LAST = 2;
    private static final int PREVIOUS = 3;

    SlotOwners(Footprint footprint) {
        super(footprint, Column.THREAD, Column.TIME, Column.END_TIME, Column.LINK);
    }

    public int add(int thread, int time, int previous) {
        int row = append(stride);
        cells[row + THREAD] = thread;
        cells[row + FIRST] = time;
        cells[row + LAST] = OPEN;
        cells[row + PREVIOUS] = previous;
        return row;
    }

    public int thread(int row) {
        return cells[row + THREAD];
    }

    public int first(int row) {
        return cells[row + FIRST];
    }

    public int last(int row) {
        return cells[row + LAST];
    }

    public void finish(int row, int time) {
        cells[row + LAST] = time;
    }

    public int previous(int row) {
        return cells[row + PREVIOUS];
    }
}
