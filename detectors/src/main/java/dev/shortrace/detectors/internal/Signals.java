package dev.shortrace.detectors.internal;

/** Sources of hard edges. Each keeps its latest sending event, with a clock that also holds all the earlier ones. */
final class Signals extends NamedTable {
    private static final int CLOCK = 0;
    private static final int SLOT = 1;
    private static final int TIME = 2;
    private static final int HOLDS = 3;
    private static final int MERGED = 4;

    Signals(Footprint footprint) {
        super(footprint, Column.CLOCK, Column.SLOT, Column.TIME, Column.HOLD, Column.VALUE);
    }

    void set(int signal, int clock, int slot, int time, int holds, boolean merged) {
        cells[signal + CLOCK] = clock;
        cells[signal + SLOT] = slot;
        cells[signal + TIME] = time;
        cells[signal + HOLDS] = holds;
        cells[signal + MERGED] = merged ? 1 : 0;
    }

    int clock(int signal) {
        return cells[signal + CLOCK];
    }

    int slot(int signal) {
        return cells[signal + SLOT];
    }

    int time(int signal) {
        return cells[signal + TIME];
    }

    int holds(int signal) {
        return cells[signal + HOLDS];
    }

    /** Whether the clock holds more than the latest sender knew, so that knowing that event is not enough. */
    boolean merged(int signal) {
        return cells[signal + MERGED] != 0;
    }
}
