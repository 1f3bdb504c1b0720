package dev.shortrace.detectors.internal;

/** The threads. A thread's own entry is its slot and time here, so its clock is shared until it learns something. */
final class Threads extends NamedTable {
    private static final int READY = 0;
    private static final int SLOT = 1;
    private static final int TIME = 2;
    private static final int CLOCK = 3;
    private static final int HOLDS = 4;
    private static final int LOCKED = 5;
    private static final int DEPTH = 6;
    private static final int SUSPENSIONS = 7;
    private static final int FORKED = 8;
    private static final int JOINED = 9;
    private static final int ORIGIN = 10;

    Threads(Footprint footprint) {
        super(
                footprint,
                Column.VALUE,
                Column.SLOT,
                Column.TIME,
                Column.CLOCK,
                Column.HOLD,
                Column.TIME,
                Column.VALUE,
                Column.SUSPENSION,
                Column.TIME,
                Column.VALUE,
                Column.SITE);
    }

    /** Whether the thread owns its slot, is not joined and has no lock to take back: its next event needs no set-up. */
    boolean ready(int thread) {
        return cells[thread + READY] != 0;
    }

    void setReady(int thread, boolean ready) {
        cells[thread + READY] = ready ? 1 : 0;
    }

    int slot(int thread) {
        return cells[thread + SLOT];
    }

    void setSlot(int thread, int slot) {
        cells[thread + SLOT] = slot;
    }

    /** The time of the thread's latest event. */
    int time(int thread) {
        return cells[thread + TIME];
    }

    void setTime(int thread, int time) {
        cells[thread + TIME] = time;
    }

    int clock(int thread) {
        return cells[thread + CLOCK];
    }

    void setClock(int thread, int clock) {
        cells[thread + CLOCK] = clock;
    }

    int holds(int thread) {
        return cells[thread + HOLDS];
    }

    /** Records an acquire or a release at the thread's time. */
    void setHolds(int thread, int holds) {
        cells[thread + HOLDS] = holds;
        cells[thread + LOCKED] = time(thread);
    }

    /** The time of the thread's latest acquire or release. */
    int locked(int thread) {
        return cells[thread + LOCKED];
    }

    /** How many locks the thread holds or means to take back. */
    int depth(int thread) {
        return cells[thread + DEPTH];
    }

    void addDepth(int thread, int change) {
        cells[thread + DEPTH] += change;
    }

    int suspensions(int thread) {
        return cells[thread + SUSPENSIONS];
    }

    void setSuspensions(int thread, int suspensions) {
        cells[thread + SUSPENSIONS] = suspensions;
    }

    /** The time of the latest fork of the thread. */
    int forked(int thread) {
        return cells[thread + FORKED];
    }

    void setForked(int thread, int time) {
        cells[thread + FORKED] = time;
    }

    /** Whether the thread was joined and has not acted since. */
    boolean joined(int thread) {
        return cells[thread + JOINED] != 0;
    }

    void setJoined(int thread, boolean joined) {
        cells[thread + JOINED] = joined ? 1 : 0;
    }

    int origin(int thread) {
        return cells[thread + ORIGIN];
    }

    void setOrigin(int thread, int site) {
        cells[thread + ORIGIN] = site;
    }
}
