package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.NamedTable;

/** Sources of hard edges. Each keeps its latest sending event, with a clock that also holds all the earlier ones. */
public final class Signals extends NamedTable {
    private static final int CLOCK = 0;
    private static final int SLOT = 1;
    private static final int TIME = 2;
    private static final int LOCKSET = 3;
    private static final int MERGED = 4;

    Signals(Footprint footprint) {
        super(footprint, Column.CLOCK, Column.SLOT, Column.TIME, Column.LOCKSET, Column.VALUE);
    }

    public void set(int signal, int clock, int slot, int time, int lockset, boolean merged) {
        cells[signal + CLOCK] = clock;
        cells[signal + SLOT] = slot;
        cells[signal + TIME] = time;
        cells[signal + LOCKSET] = lockset;
        cells[signal + MERGED] = merged ? 1 : 0;
    }

    public int clock(int signal) {
        return cells[signal + CLOCK];
    }

    public int slot(int signal) {
        return cells[signal + SLOT];
    }

    public int time(int signal) {
        return cells[signal + TIME];
    }

    public int lockset(int signal) {
        return cells[signal + LOCKSET];
    }

    /** Whether the clock holds more than the past of the latest sender, so that coming after that event is not enough. */
    public boolean merged(int signal) {
        return cells[signal + MERGED] != 0;
    }
}
