package dev.shortrace.detectors.internal.orderings;

import dev.shortrace.detectors.internal.clocks.Ideal;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.clocks.Threads;
import dev.shortrace.detectors.internal.storage.Table;

/**
 * What one definition of a race adds to the window framework: which events order which. An earlier event is always given
 * by its thread's clock before it, its slot, its time and its lockset.
 */
public abstract class Ordering {
    /** What {@link #schedule} returns if the ordering gives no schedules. */
    public static final int NO_SCHEDULE = 0;

    public final SyncState state;
    public final Ideal ideal;

    /** The source of the latest edge that {@link #orderAfter} added. */
    public final EdgeSource lastEdge = new EdgeSource();

    /** Whether a read comes after the write that it sees. */
    public final boolean ordersReads;

    Ordering(SyncState state, boolean ordersReads) {
        this.state = state;
        this.ordersReads = ordersReads;
        ideal = new Ideal(state);
    }

    /** Puts an earlier event into a thread's past. */
    public final void orderAfter(int thread, int clock, int slot, int time, int lockset) {
        lastEdge.set(clock, slot, time, lockset);
        load(thread);
        add(clock, slot, time, lockset);
        store(thread);
    }

    /** Starts the {@link #ideal} from the thread's latest event and its past. */
    final void load(int thread) {
        Threads threads = state.threads;
        ideal.reset(threads.clock(thread), threads.slot(thread), threads.time(thread));
    }

    /** Makes the closure of the {@link #ideal} the thread's clock. */
    public final void store(int thread) {
        ideal.close();
        state.threads.setClock(thread, ideal.store());
    }

    /** Adds an event to the {@link #ideal}. */
    public abstract void add(int clock, int slot, int time, int lockset);

    /** The thread has just entered the section. */
    public abstract void acquired(int thread, int section);

    public abstract void released(int section);

    /** Judges the thread's present event and an earlier one that is not in the thread's clock. */
    public abstract Verdict judge(int thread, int clock, int slot, int time, int lockset);

    /**
     * Leaves the schedule for two concurrent events in the {@link #ideal}.
     *
     * @return the time before which the schedule runs every event, or {@link #NO_SCHEDULE}
     */
    public abstract int schedule(int thread, int clock, int slot, int time, int lockset);

    /** Whether all that is concurrent with an earlier event of the thread's slot is so with its present event too. */
    public abstract boolean standsFor(int thread, int clock, int time);

    /**
     * A lock of the thread that can spare later holders a search of the variable's accesses, or {@link Table#NONE}.
     *
     * @param previous the lockset of the variable's previous access
     */
    public abstract int guard(int thread, int previous);

    /** The latest time before which all can be forgotten at no cost to the events from {@code windowStart} on. */
    public abstract int horizon(int windowStart);
}
