package dev.shortrace.detectors.internal.collection;

import dev.shortrace.detectors.internal.clocks.Signals;
import dev.shortrace.detectors.internal.clocks.SlotOwners;
import dev.shortrace.detectors.internal.clocks.Suspensions;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.clocks.Threads;
import dev.shortrace.detectors.internal.deadlocks.LockGraph;
import dev.shortrace.detectors.internal.reporting.Losses;
import dev.shortrace.detectors.internal.storage.Table;

/** One collection: marks the rows that can still matter, and compacts every table. */
final class Sweep {
    private final State state;
    private final SyncState sync;
    private final Threads threads;
    private final Retention retention;
    private final Losses losses;
    private int horizon;

    Sweep(State state, Retention retention, Losses losses) {
        this.state = state;
        this.retention = retention;
        this.losses = losses;
        sync = state.sync;
        threads = sync.threads;
    }

    /** Drops the accesses before {@code windowStart} and all else before {@code horizon}, which becomes time 1. */
    void run(int windowStart, int horizon) {
        this.horizon = horizon;
        for (Table table : state.tables) {
            table.live.reset(table.end);
        }
        markThreads();
        markSlotOwners();
        keepSlotNumbers();
        retention.markAccesses(windowStart, horizon);
        LockGraph graph = state.lockGraph;
        losses.undecidedAttempts += graph.markFrom(Math.max(horizon, graph.neededFrom(windowStart)));
        state.incidentalEdges.markFrom(horizon);
        state.timeline.markFrom(horizon);
        markSignals(sync.signals);
        markSignals(sync.hardReleases);
        retention.markSections(horizon);
        sync.clocks.markTrees(horizon);
        for (Table table : state.tables) {
            table.live.seal();
        }
        for (Table table : state.tables) {
            table.compact(state, horizon - 1);
        }
        state.timeline.moveHorizon(horizon);
        state.recount();
    }

    private void markThreads() {
        Suspensions suspensions = sync.suspensions;
        for (int thread = threads.stride; thread < threads.end; thread += threads.stride) {
            if (threads.time(thread) >= horizon || threads.depth(thread) > 0) {
                sync.slots.live.mark(threads.slot(thread));
            } else if (threads.forked(thread) >= horizon) {
                threads.setReady(thread, false);
                threads.setSlot(thread, Table.NONE);
            } else {
                continue;
            }
            threads.live.mark(thread);
            sync.clocks.live.mark(threads.clock(thread));
            sync.locksets.live.mark(threads.lockset(thread));
            sync.sites.live.mark(threads.origin(thread));
            for (int row = threads.suspensions(thread); row != Table.NONE; row = suspensions.next(row)) {
                suspensions.live.mark(row);
                sync.locks.live.mark(suspensions.lock(row));
                sync.sites.live.mark(suspensions.site(row));
            }
        }
    }

    private void markSlotOwners() {
        SlotOwners slotOwners = sync.slotOwners;
        for (int slot = 1; slot < sync.slots.end; slot++) {
            int row = sync.slots.live.has(slot) ? sync.slots.latestOwner(slot) : Table.NONE;
            for (; slotOwners.last(row) >= horizon; row = slotOwners.previous(row)) {
                slotOwners.live.mark(row);
            }
        }
    }

    /** Wide clocks share their trees only while no slot moves, so a dead slot stays, with no owner, to be used again. */
    private void keepSlotNumbers() {
        boolean needed = false;
        for (int slot = sync.slots.end - 1; slot > 0; slot--) {
            needed |= sync.slots.live.has(slot);
            if (needed) {
                sync.slots.live.mark(slot);
            }
        }
    }

    private void markSignals(Signals signals) {
        for (int signal = signals.stride; signal < signals.end; signal += signals.stride) {
            if (signals.time(signal) >= horizon) {
                signals.live.mark(signal);
                sync.clocks.live.mark(signals.clock(signal));
                sync.locksets.live.mark(signals.lockset(signal));
            }
        }
    }
}
