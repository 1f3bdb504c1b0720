package dev.shortrace.detectors.internal;

/** Which thread had a slot from when to when. Each slot has a list, newest first. */
final class Tenures extends Table {
    private static final int THREAD = 0;
    private static final int FIRST = 1;
    private static final int LAST = 2;
    private static final int PREVIOUS = 3;

    Tenures(Footprint footprint) {
        super(footprint, Column.THREAD, Column.TIME, Column.END_TIME, Column.LINK);
    }

    int add(int thread, int time, int previous) {
        int row = append(stride);
        cells[row + THREAD] = thread;
        cells[row + FIRST] = time;
        cells[row + LAST] = OPEN;
        cells[row + PREVIOUS] = previous;
        return row;
    }

    int thread(int tenure) {
        return cells[tenure + THREAD];
    }

    int first(int tenure) {
        return cells[tenure + FIRST];
    }

    int last(int tenure) {
        return cells[tenure + LAST];
    }

    void finish(int tenure, int time) {
        cells[tenure + LAST] = time;
    }

    int previous(int tenure) {
        return cells[tenure + PREVIOUS];
    }
}
