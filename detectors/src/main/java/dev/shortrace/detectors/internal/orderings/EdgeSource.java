package dev.shortrace.detectors.internal.orderings;

/** The event from which an edge leads to the present one. */
public final class EdgeSource {
    public int clock;
    public int slot;

    /** The event's time, or 0 if there is no edge. */
    public int time;

    public int lockset;

    public void set(int clock, int slot, int time, int lockset) {
        this.clock = clock;
        this.slot = slot;
        this.time = time;
        this.lockset = lockset;
    }
}
