package dev.shortrace.detectors.internal;

/** The edges that every detector keeps: fork, join and signals. It also gives each thread its slot. */
final class HardEdges {
    private final State state;
    private final Threads threads;
    private final Ordering ordering;

    HardEdges(State state, Ordering ordering) {
        this.state = state;
        this.ordering = ordering;
        threads = state.threads;
    }

    /** Makes sure that a thread which is about to act owns a slot. */
    void seat(int thread) {
        threads.setJoined(thread, false);
        int old = threads.slot(thread);
        if (old != Table.NONE) {
            if (state.owner(old) == thread) {
                return;
            }
            // Its slot was taken over after a join, and now it acts again: its own entry moves into its clock.
            ordering.load(thread);
            ordering.store(thread);
        }
        int slot = vacantSlot(threads.clock(thread));
        int previous = state.slots.tenure(slot);
        if (previous != Table.NONE) {
            state.tenures.finish(previous, threads.time(state.owner(slot)));
        }
        state.slots.setTenure(slot, state.tenures.add(thread, state.now, previous));
        threads.setSlot(thread, slot);
        threads.setTime(thread, state.now - 1);
        threads.setHolds(thread, Table.NONE);
    }

    /** The slot of a joined thread that lies wholly in the clock, or else a new one. */
    private int vacantSlot(int clock) {
        for (int slot = 1; slot <= state.clocks.width(clock); slot++) {
            int owner = state.owner(slot);
            if (threads.joined(owner)
                    && threads.depth(owner) == 0
                    && state.clocks.time(clock, slot) >= threads.time(owner)) {
                return slot;
            }
        }
        return state.slots.add();
    }

    void fork(int thread, int child, int site) {
        follow(child, thread);
        threads.setForked(child, state.now);
        threads.setOrigin(child, site);
    }

    void join(int thread, int child) {
        follow(thread, child);
        threads.setJoined(child, true);
        threads.setReady(child, false);
    }

    private void follow(int thread, int other) {
        ordering.learn(thread, threads.clock(other), threads.slot(other), threads.time(other), threads.holds(other));
    }

    void send(int thread, Signals signals, int signal) {
        int clock = threads.clock(thread);
        boolean merged = !knowsAll(thread, signals, signal);
        if (merged) {
            ordering.load(thread);
            ordering.add(signals.clock(signal), signals.slot(signal), signals.time(signal), signals.holds(signal));
            ordering.ideal.close();
            clock = ordering.ideal.store();
        }
        signals.set(signal, clock, threads.slot(thread), threads.time(thread), threads.holds(thread), merged);
    }

    void receive(int thread, Signals signals, int signal) {
        if (!knowsAll(thread, signals, signal)) {
            ordering.learn(
                    thread, signals.clock(signal), signals.slot(signal), signals.time(signal), signals.holds(signal));
        }
    }

    private boolean knowsAll(int thread, Signals signals, int signal) {
        if (signals.time(signal) == 0) {
            return true;
        }
        if (!state.knows(thread, signals.slot(signal), signals.time(signal))) {
            return false;
        }
        int clock = signals.merged(signal) ? signals.clock(signal) : Table.NONE;
        for (int slot = state.clocks.width(clock); slot > 0; slot--) {
            if (!state.knows(thread, slot, state.clocks.time(clock, slot))) {
                return false;
            }
        }
        return true;
    }
}
