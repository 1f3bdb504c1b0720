package dev.shortrace.detectors.internal.deadlocks;

import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.orderings.Verdict;
import dev.shortrace.detectors.internal.storage.Table;
import dev.shortrace.events.Actions;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.ByteBuffer;

/**
 * Finds the deadlocks of two threads that an attempt ends. It walks the attempts that take the same two locks in the other
 * order, from the newest. The nearest deadlock is always found; behind it, a few more attempts are tried for deadlocks at
 * other sites.
 *
 * <p>An attempt that cannot meet one event of a slot cannot meet its later ones, so a long walk leaves a {@link
 * SettledAttempts stretch} behind that the slot does not walk again.
 */
final class PairSearch {
    private static final int SHORT_WALK = 8;
    private static final int REACH_BEHIND = 64;

    private final SyncState state;
    private final LockGraph graph;
    private final Attempts attempts;
    private final Cycle cycle;
    private final DeadlockReporter reporter;
    private final ByteBuffer key = ByteBuffer.allocate(16);

    /** The pairs of sites, of the held lock and of the attempt, that the present search has reported. */
    private final LongArrayList reported = new LongArrayList();

    private int undecided;

    PairSearch(SyncState state, LockGraph graph, Cycle cycle, DeadlockReporter reporter) {
        this.state = state;
        this.graph = graph;
        this.cycle = cycle;
        this.reporter = reporter;
        attempts = graph.attempts;
    }

    /** Searches from the cycle's first attempt, and reports what it finds. */
    Verdict search() {
        int reverse = graph.findEdge(graph.wantedLock(cycle.edge(0)), graph.heldLock(cycle.edge(0)));
        int floor = state.timeline.windowStart(attempts.time(cycle.attempt(0)));
        undecided = 0;
        reported.clear();
        int other = nearest(reverse, floor);
        if (attempts.time(other) < floor) {
            return undecided >= floor ? Verdict.UNDECIDED : Verdict.ORDERED;
        }
        for (int steps = 0; steps < REACH_BEHIND && attempts.time(other) >= floor; steps++) {
            other = attempts.previous(other);
            if (attempts.time(other) >= floor) {
                tryPair(other, reverse);
            }
        }
        return Verdict.CONCURRENT;
    }

    /** Returns the attempt at which the walk ended: the nearest one that deadlocks, or the first before the floor. */
    private int nearest(int reverse, int floor) {
        int present = cycle.attempt(0);
        SettledAttempts settled = graph.settled;
        int stretch = Table.NONE;
        int other = graph.edges.lastAttempt(reverse);
        for (int steps = 1; attempts.time(other) >= floor; steps++) {
            if (steps == SHORT_WALK && !graph.isRequest(present)) {
                stretch = stretchOf(present, reverse);
            }
            if (settled.covers(stretch, other)) {
                other = settled.resume(stretch);
                undecided = Math.max(undecided, settled.undecided(stretch));
            } else if (graph.precedes(other, present)) {
                other = attempts.skip(other);
            } else if (tryPair(other, reverse)) {
                break;
            } else {
                other = attempts.previous(other);
            }
        }
        if (stretch != Table.NONE) {
            settled.set(stretch, graph.edges.lastAttempt(reverse), other, undecided);
        }
        return other;
    }

    private int stretchOf(int present, int reverse) {
        key.clear()
                .putInt(reverse)
                .putInt(attempts.slot(present))
                .putInt(state.readWriteLocksHash(attempts.lockset(present)))
                .putInt(state.sites.marks(attempts.site(present)) & Actions.SHARED);
        return graph.settled.row(key.array());
    }

    private boolean tryPair(int other, int reverse) {
        if (!cycle.admits(other)) {
            return false;
        }
        cycle.push(other, reverse);
        long sites = (long) state.sections.site(cycle.heldSection(1)) << 32 | attempts.site(other);
        Verdict verdict = reported.contains(sites) ? Verdict.ORDERED : cycle.judge();
        if (verdict == Verdict.CONCURRENT) {
            reported.add(sites);
            reporter.report(cycle);
        } else if (verdict == Verdict.UNDECIDED) {
            undecided = Math.max(undecided, attempts.time(other));
        }
        cycle.pop();
        return verdict == Verdict.CONCURRENT;
    }
}
