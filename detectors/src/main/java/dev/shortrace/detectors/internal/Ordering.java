package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Witness;
import org.jspecify.annotations.Nullable;

/** What one definition of a race adds to the window framework: which events order which, and what it must remember. */
abstract class Ordering {
    /** The verdict on an earlier access that is not in the clock of the thread that now conflicts with it. */
    enum Verdict {
        ORDERED,
        RACE,
        UNDECIDED
    }

    final State state;
    final Ideal ideal;

    /** Whether a read comes after the write that it sees. */
    final boolean ordersReads;

    /**
     * Whether a verdict depends only on the events between the two accesses. If so, an access that is not in the clock
     * races, and a slot's latest access at a site stands for its earlier ones there.
     */
    final boolean local;

    Ordering(State state, boolean ordersReads, boolean local) {
        this.state = state;
        this.ordersReads = ordersReads;
        this.local = local;
        ideal = new Ideal(state);
    }

    /** Puts an event, with its thread's clock and the sections that it is in, into a thread's past. */
    final void learn(int thread, int clock, int slot, int time, int holds) {
        load(thread);
        add(clock, slot, time, holds);
        store(thread);
    }

    /** Starts the {@link #ideal} from all that the thread has done and learnt. */
    final void load(int thread) {
        Threads threads = state.threads;
        ideal.reset(threads.clock(thread), threads.slot(thread), threads.time(thread));
    }

    /** Adds an event to the {@link #ideal}. A local ordering has no use for the sections that it cuts. */
    final void add(int clock, int slot, int time, int holds) {
        ideal.add(clock, slot, time, local ? Table.NONE : holds);
    }

    /** Makes the closure of the {@link #ideal} the thread's clock. */
    final void store(int thread) {
        ideal.close();
        state.threads.setClock(thread, ideal.store());
    }

    /** The thread has just entered the section. */
    abstract void acquired(int thread, int section);

    abstract void released(int section);

    abstract Verdict judge(int access, int thread);

    /** The schedule for a race between an earlier access and the thread's present one, if this ordering has them. */
    abstract @Nullable Witness witness(int access, int thread, RaceDescriber describer);

    /** The latest time before which all can be forgotten at no cost to the accesses from {@code windowStart} on. */
    abstract int horizon(int windowStart);
}
