package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.NamedTable;

/** The threads. A thread's own entry is its slot and time here, so its clock is shared until it is ordered after another. */
public final class Threads extends NamedTable {
    private static final int READY = 0;
    private static final int SLOT = 1;
    private static final int TIME = 2;
    private static final int CLOCK = 3;
    private static final int LOCKSET = 4;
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
                Column.LOCKSET,
                Column.TIME,
                Column.VALUE,
                Column.SUSPENSION,
                Column.TIME,
                Column.VALUE,
                Column.SITE);
    }

    /** Whether the thread owns its slot, is not joined and has no lock to take back: its next event needs no set-up. */
    public boolean ready(int thread) {
        return cells[thread + READY] != 0;
    }

    public void setReady(int thread, boolean ready) {
        cells[thread + READY] = ready ? 1 : 0;
    }

    public int slot(int thread) {
        return cells[thread + SLOT];
    }

    public void setSlot(int thread, int slot) {
        cells[thread + SLOT] = slot;
    }

    /** The time of the thread's latest event. */
    public int time(int thread) {
        return cells[thread + TIME];
    }

    public void setTime(int thread, int time) {
        cells[thread + TIME] = time;
    }

    public int clock(int thread) {
        return cells[thread + CLOCK];
    }

    public void setClock(int thread, int clock) {
        cells[thread + CLOCK] = clock;
    }

    public int lockset(int thread) {
        return cells[thread + LOCKSET];
    }

    /** Records an acquire or a release at the thread's time. */
    public void setLockset(int thread, int lockset) {
        cells[thread + LOCKSET] = lockset;
        cells[thread + LOCKED] = time(thread);
    }

    /** The time of the thread's latest acquire or release. */
    public int locked(int thread) {
        return cells[thread + LOCKED];
    }

    /** How many locks the thread holds or means to take back. */
    public int depth(int thread) {
        return cells[thread + DEPTH];
    }

    public void addDepth(int thread, int change) {
        cells[thread + DEPTH] += change;
    }

    public int suspensions(int thread) {
        return cells[thread + SUSPENSIONS];
    }

    public void setSuspensions(int thread, int suspensions) {
        cells[thread + SUSPENSIONS] = suspensions;
    }

    /** The time of the latest fork of the thread. */
    public int forked(int thread) {
        return cells[thread + FORKED];
    }

    public void setForked(int thread, int time) {
        cells[thread + FORKED] = time;
    }

    /** Whether the thread was joined and has not acted since. */
    public boolean joined(int thread) {
        return cells[thread + JOINED] != 0;
    }

    public void setJoined(int thread, boolean joined) {
        cells[thread + JOINED] = joined ? 1 : 0;
    }

    public int origin(int thread) {
        return cells[thread + ORIGIN];
    }

    public void setOrigin(int thread, int site) {
        cells[thread + ORIGIN] = site;
    }
}
