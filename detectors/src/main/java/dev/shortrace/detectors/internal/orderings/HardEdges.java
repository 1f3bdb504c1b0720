package dev.shortrace.detectors.internal.orderings;

import dev.shortrace.detectors.internal.clocks.Signals;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.clocks.Threads;
import dev.shortrace.detectors.internal.storage.Table;

/** The edges that every detector keeps: fork, join and signals. It also gives each thread its slot. */
public final class HardEdges {
    private final SyncState state;
    private final Threads threads;
    private final Ordering ordering;

    public HardEdges(SyncState state, Ordering ordering) {
        this.state = state;
        this.ordering = ordering;
        threads = state.threads;
    }

    /** Makes sure that a thread which is about to act owns a slot. */
    public void assignSlot(int thread) {
        state.slotAllocator.setJoined(thread, false);
        int old = threads.slot(thread);
        if (old != Table.NONE) {
            if (state.owner(old) == thread) {
                return;
            }
            // Its slot was taken over after a join, and now it acts again: its own entry moves into its clock.
            ordering.load(thread);
            ordering.store(thread);
        }
        state.slotAllocator.assign(thread);
        threads.setTime(thread, state.timeline.now - 1);
        threads.setLockset(thread, Table.NONE);
    }

    public void fork(int thread, int child, int site) {
        follow(child, thread);
        threads.setForked(child, state.timeline.now);
        threads.setOrigin(child, site);
    }

    public void join(int thread, int child) {
        follow(thread, child);
        state.slotAllocator.setJoined(child, true);
        threads.setReady(child, false);
    }

    private void follow(int thread, int other) {
        ordering.orderAfter(
                thread, threads.clock(other), threads.slot(other), threads.time(other), threads.lockset(other));
    }

    public void send(int thread, Signals signals, int signal) {
        int clock = threads.clock(thread);
        boolean merged = !signalInPast(thread, signals, signal);
        if (merged) {
            ordering.load(thread);
            ordering.add(signals.clock(signal), signals.slot(signal), signals.time(signal), signals.lockset(signal));
            ordering.ideal.close();
            clock = ordering.ideal.store();
        }
        signals.set(signal, clock, threads.slot(thread), threads.time(thread), threads.lockset(thread), merged);
    }

    public void receive(int thread, Signals signals, int signal) {
        if (!signalInPast(thread, signals, signal)) {
            ordering.orderAfter(
                    thread, signals.clock(signal), signals.slot(signal), signals.time(signal), signals.lockset(signal));
        }
    }

    private boolean signalInPast(int thread, Signals signals, int signal) {
        if (signals.time(signal) == 0) {
            return true;
        }
        if (!state.inPast(thread, signals.slot(signal), signals.time(signal))) {
            return false;
        }
        return !signals.merged(signal)
                || state.clocks.covers(threads.clock(thread), signals.clock(signal), threads.slot(thread));
    }
}
