package dev.shortrace.detectors.internal.collection;

import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.deadlocks.LockGraph;
import dev.shortrace.detectors.internal.orderings.IncidentalEdges;
import dev.shortrace.detectors.internal.races.AccessHistory;
import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Schema;
import dev.shortrace.detectors.internal.storage.Table;
import dev.shortrace.detectors.internal.storage.Timeline;
import java.io.IOException;

/** All that a detector remembers of one trace, as the list of tables that are compacted, checked and saved together. */
public final class State implements Schema {
    /** How many of the {@link #tables} version 1 of the saved state has. */
    private static final int VERSION_ONE_TABLES = 16;

    public final Footprint footprint = new Footprint();
    public final SyncState sync;
    public final AccessHistory history;
    public final LockGraph lockGraph;
    public final IncidentalEdges incidentalEdges;
    public final Timeline timeline;

    /** In the order in which they are compacted, checked and saved. */
    final Table[] tables;

    public State(long window) {
        sync = new SyncState(footprint, window);
        history = new AccessHistory(footprint);
        lockGraph = new LockGraph(footprint, sync);
        incidentalEdges = new IncidentalEdges(footprint, sync);
        timeline = sync.timeline;
        tables = new Table[] {
            sync.clocks,
            history.accesses,
            history.variables,
            sync.threads,
            sync.slots,
            sync.slotOwners,
            sync.locks,
            sync.sections,
            sync.locksets,
            sync.suspensions,
            sync.busyPeriods,
            sync.signals,
            sync.hardReleases,
            sync.sites,
            history.intervals,
            history.searches,
            timeline,
            incidentalEdges,
            lockGraph.attempts,
            lockGraph.nodes,
            lockGraph.edges,
            lockGraph.settled,
            sync.clockTrees,
            sync.joinCache
        };
    }

    @Override
    public int now() {
        return timeline.now;
    }

    @Override
    public Table target(Column column, Table home) {
        return switch (column) {
            case VALUE, TIME, END_TIME, SIGNED_TIME, LINK -> home;
            case ACCESS -> history.accesses;
            case ATTEMPT -> lockGraph.attempts;
            case CLOCK -> sync.clocks;
            case CLOCK_NODE -> sync.clockTrees;
            case INTERVAL -> history.intervals;
            case LOCK -> sync.locks;
            case LOCK_EDGE -> lockGraph.edges;
            case LOCK_NODE -> lockGraph.nodes;
            case LOCKSET -> sync.locksets;
            case SECTION -> sync.sections;
            case SITE -> sync.sites;
            case SLOT -> sync.slots;
            case SLOT_OWNER -> sync.slotOwners;
            case SUSPENSION -> sync.suspensions;
            case THREAD -> sync.threads;
        };
    }

    /** Forgets everything, and goes on at the given index. */
    public void restartAt(long index) {
        for (Table table : tables) {
            table.clear();
        }
        footprint.bytes = 0;
        timeline.restartAt(index);
    }

    /** Builds anew what is derived from the numbers of rows. */
    void reindex() {
        lockGraph.reindex();
        sync.slotAllocator.reindex();
    }

    /** Frees the tables' scratch space and takes the footprint afresh. */
    public void recount() {
        footprint.bytes = 0;
        for (Table table : tables) {
            table.releaseScratch();
            footprint.bytes += table.usedBytes();
        }
    }

    public long reservedBytes() {
        long bytes = 0;
        for (Table table : tables) {
            bytes += table.reservedBytes();
        }
        return bytes;
    }

    public void reserve(double factor) {
        for (Table table : tables) {
            table.reserve(factor);
        }
    }

    public void trim() {
        for (Table table : tables) {
            table.trim();
        }
    }

    public void check() throws IOException {
        for (Table table : tables) {
            table.check(this);
        }
        recount();
    }

    public void save(StateOutput out) throws IOException {
        out.writeEach(timeline.base + 1, timeline.now, timeline.interrupted ? 1 : 0);
        for (Table table : tables) {
            table.save(out);
        }
    }

    public void restore(StateInput in) throws IOException {
        timeline.base = in.readCount(Timeline.MAX_INDEX) - 1;
        timeline.now = (int) in.readCount(Pacing.STANDARD.oldestTime());
        StateInput.require(timeline.now > 0, "the time");
        timeline.interrupted = in.readCount(1) == 1;
        for (int i = 0; i < (in.isVersionOne() ? VERSION_ONE_TABLES : tables.length); i++) {
            tables[i].restore(in);
        }
        check();
        reindex();
    }
}
