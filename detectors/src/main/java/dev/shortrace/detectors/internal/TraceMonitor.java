package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.clocks.Threads;
import dev.shortrace.detectors.internal.collection.Collector;
import dev.shortrace.detectors.internal.collection.LatestAccesses;
import dev.shortrace.detectors.internal.collection.Pacing;
import dev.shortrace.detectors.internal.collection.Retention;
import dev.shortrace.detectors.internal.collection.State;
import dev.shortrace.detectors.internal.collection.WholeWindow;
import dev.shortrace.detectors.internal.deadlocks.DeadlockChecker;
import dev.shortrace.detectors.internal.orderings.EdgeSource;
import dev.shortrace.detectors.internal.orderings.HappensBefore;
import dev.shortrace.detectors.internal.orderings.HardEdges;
import dev.shortrace.detectors.internal.orderings.Locking;
import dev.shortrace.detectors.internal.orderings.Ordering;
import dev.shortrace.detectors.internal.orderings.Repairs;
import dev.shortrace.detectors.internal.orderings.SyncPreserving;
import dev.shortrace.detectors.internal.races.AccessChecker;
import dev.shortrace.detectors.internal.races.Variables;
import dev.shortrace.detectors.internal.reporting.Reporting;
import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import dev.shortrace.detectors.internal.storage.Sites;
import dev.shortrace.detectors.internal.storage.Table;
import dev.shortrace.detectors.internal.storage.Timeline;
import dev.shortrace.events.Actions;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The monitoring framework of Zhang and Viswanathan's "Efficient Dynamic Algorithms to Predict Short Races", for one
 * trace: <i>activate</i> takes an event in, and <i>collect</i> reclaims what has left the window. An {@link Ordering}
 * supplies the definition of a race.
 */
final class TraceMonitor {
    final State state;
    final Reporting reporting;
    final Repairs repairs;
    final Collector collector;

    private final Timeline timeline;
    private final Threads threads;
    private final Ordering ordering;
    private final HardEdges edges;
    private final Locking locking;
    private final AccessChecker accesses;
    private final @Nullable DeadlockChecker deadlocks;

    /** The own trace is always judged by {@code syncp}, and is never refused a repair. */
    TraceMonitor(Settings settings, Pacing pacing, Reporting.Shared shared, boolean own) {
        state = new State(settings.window());
        SyncState sync = state.sync;
        timeline = sync.timeline;
        threads = sync.threads;
        reporting = new Reporting(shared, own, sync, state.history.variables);
        Definition definition = Definition.of(own ? Algorithm.SYNCP : settings.algorithm(), state);
        ordering = definition.ordering;
        repairs = new Repairs(settings.strict() && !own);
        edges = new HardEdges(sync, ordering);
        locking = new Locking(sync, ordering, edges, repairs);
        accesses = new AccessChecker(sync, state.history, ordering, reporting);
        deadlocks = settings.algorithm() == Algorithm.SYNCP && ordering instanceof SyncPreserving closure
                ? new DeadlockChecker(sync, state.lockGraph, closure, reporting)
                : null;
        collector = new Collector(state, ordering, definition.retention, reporting, settings.maxState(), pacing);
    }

    /** What an algorithm consists of. */
    private record Definition(Ordering ordering, Retention retention) {
        static Definition of(Algorithm algorithm, State state) {
            return switch (algorithm) {
                case HB -> new Definition(new HappensBefore(state.sync, false), new LatestAccesses(state, false));
                case SHB -> new Definition(new HappensBefore(state.sync, true), new LatestAccesses(state, true));
                case SYNCP -> new Definition(new SyncPreserving(state.sync), new WholeWindow(state));
            };
        }
    }

    /** Takes in one of a batch's events. */
    void activate(BatchRows rows, int event, int action) {
        int thread = rows.thread(event);
        if (!threads.ready(thread)) {
            prepare(thread);
        }
        threads.setTime(thread, timeline.now);
        int code = Actions.code(action);
        if (code == Variables.READS || code == Variables.WRITES) {
            accesses.access(thread, code, rows.variable(event), rows.site(event, action & Sites.KEPT_MARKS));
        } else {
            synchronize(thread, rows, event, action);
        }
    }

    /** As {@link #activate}, and remembers the order that the event brought, to explain suspects with. */
    void activateIncidental(BatchRows rows, int event, int action) {
        EdgeSource source = ordering.lastEdge;
        source.time = 0;
        activate(rows, event, action);
        if (source.time == 0) {
            return;
        }
        SyncState sync = state.sync;
        Op op = Actions.op(action);
        int lock = op == Op.ACQUIRE ? rows.lock(event) : sync.commonLock(source.lockset, rows.thread(event));
        if (op == Op.VOLATILE_READ && !sync.sites.isMissing(rows.site(event, 0))) {
            state.incidentalEdges.add(rows.incidentalEdges(event), rows.site(event, 0), Table.NONE, source);
        } else if (lock != Table.NONE) {
            int site = sync.sections.site(sync.locks.last(lock));
            state.incidentalEdges.add(rows.incidentalEdges(event), site, lock, source);
        }
    }

    /** Moves on to the next event, and tells whether a collection has changed the numbers of rows. */
    boolean advance() {
        timeline.now++;
        if (!collector.due()) {
            return false;
        }
        collector.collect();
        return true;
    }

    void finish() {
        if (deadlocks != null) {
            deadlocks.finish();
        }
    }

    private void prepare(int thread) {
        edges.assignSlot(thread);
        locking.takeBack(thread);
        threads.setReady(thread, threads.suspensions(thread) == Table.NONE);
    }

    private void synchronize(int thread, BatchRows rows, int event, int action) {
        switch (Actions.op(action)) {
            case ACQUIRE -> acquire(thread, rows.lock(event), rows.site(event, action & Sites.KEPT_MARKS), action);
            case RELEASE -> release(thread, rows.lock(event), action);
            case REQUEST -> request(thread, rows, event, action);
            case FORK -> edges.fork(thread, rows.otherThread(event), rows.site(event, 0));
            case JOIN -> edges.join(thread, rows.otherThread(event));
            case VOLATILE_READ -> edges.receive(thread, state.sync.signals, rows.signal(event));
            case VOLATILE_WRITE -> edges.send(thread, state.sync.signals, rows.signal(event));
            case ORIGIN -> threads.setOrigin(thread, rows.site(event, 0));
            default -> {
                // Counted, and otherwise ignored.
            }
        }
    }

    private void acquire(int thread, int lock, int site, int action) {
        int clock = threads.clock(thread);
        int lockset = threads.lockset(thread);
        if ((action & Actions.SHARED) == 0) {
            locking.acquire(thread, lock, site);
        } else {
            locking.acquireShared(thread, lock, site);
        }
        if (lockset != Table.NONE && deadlocks != null && (action & Actions.TRY) == 0) {
            deadlocks.attempt(thread, lock, site, clock, lockset);
        }
    }

    private void release(int thread, int lock, int action) {
        if ((action & Actions.SHARED) == 0) {
            locking.release(thread, lock);
        } else {
            locking.releaseShared(thread, lock);
        }
    }

    private void request(int thread, BatchRows rows, int event, int action) {
        if (threads.lockset(thread) != Table.NONE && deadlocks != null) {
            int site = rows.site(event, (action & Sites.KEPT_MARKS) | Sites.REQUEST);
            deadlocks.attempt(thread, rows.lock(event), site, threads.clock(thread), threads.lockset(thread));
        }
    }

    /** Forgets what searches have passed over, when the patterns that suppressed it are no longer in force. */
    void forgetSearches() {
        state.history.searches.clear();
        state.recount();
    }

    /** Writes all but the {@link #repairs}, which have a place of their own in the saved state. */
    void save(StateOutput out) throws IOException {
        state.save(out);
        collector.save(out);
        if (deadlocks != null) {
            deadlocks.save(out);
        }
    }

    void restore(StateInput in) throws IOException {
        state.restore(in);
        collector.restore(in);
        if (deadlocks != null && !in.isVersionOne()) {
            deadlocks.restore(in);
        }
    }
}
