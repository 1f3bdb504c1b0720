package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Table;

/** The stretches of the trace in which some lock was held, in order. Between them lie the quiet moments. */
public final class BusyPeriods extends Table {
    private static final int FIRST = 0;
    private static final int LAST = 1;
    private static final int HELD = 2;

    BusyPeriods(Footprint footprint) {
        super(footprint, Column.TIME, Column.END_TIME, Column.VALUE);
    }

    public void acquired(int time) {
        int period = end - stride;
        if (cells[period + HELD] == 0) {
            period = append(stride);
            cells[period + FIRST] = time;
            cells[period + LAST] = OPEN;
            cells[period + HELD] = 0;
        }
        cells[period + HELD]++;
    }

    public void released(int time) {
        int period = end - stride;
        if (period != NONE && --cells[period + HELD] == 0) {
            cells[period + LAST] = time;
        }
    }

    public int last(int period) {
        return cells[period + LAST];
    }

    /** The latest time up to {@code time} just before which no lock was held; the horizon if none is remembered. */
    public int quietUpTo(int time) {
        int period = lastBefore(FIRST, time);
        return last(period) < time ? time : Math.max(1, cells[period + FIRST]);
    }
}
