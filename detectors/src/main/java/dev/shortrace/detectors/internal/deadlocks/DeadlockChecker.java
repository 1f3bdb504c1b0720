package dev.shortrace.detectors.internal.deadlocks;

import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.orderings.SyncPreserving;
import dev.shortrace.detectors.internal.orderings.Verdict;
import dev.shortrace.detectors.internal.reporting.Losses;
import dev.shortrace.detectors.internal.reporting.Reporting;
import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import dev.shortrace.detectors.internal.storage.Table;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;

/**
 * Predicts sync-preserving deadlocks, as defined by Tunç, Mathur, Pavlogiannis and Viswanathan in "Sound Dynamic Deadlock
 * Prediction in Linear Time". Attempts of different threads form a cycle if each wants a lock that the next one's thread
 * holds. The cycle is a deadlock if none of them is in the closure of all that must run before them.
 *
 * <p>Unlike that paper, this keeps only the attempts in the window, and judges a forgotten past from both sides, as for
 * races. It finds every deadlock of two threads, and longer ones by a bounded search.
 */
public final class DeadlockChecker {
    /** How many attempts a new one's {@link Attempts#skip} may pass. */
    private static final int SKIP_STEPS = 4;

    private final SyncState state;
    private final LockGraph graph;
    private final Attempts attempts;
    private final Losses losses;
    private final LockRanking ranking;
    private final Cycle cycle;
    private final DeadlockReporter reporter;
    private final PairSearch pairs;
    private final LongCycleSearch longCycles;

    public DeadlockChecker(SyncState state, LockGraph graph, SyncPreserving ordering, Reporting reporting) {
        this.state = state;
        this.graph = graph;
        attempts = graph.attempts;
        losses = reporting.losses;
        ranking = new LockRanking(graph, state.timeline);
        cycle = new Cycle(state, graph, ordering);
        reporter = new DeadlockReporter(state, graph, ordering, reporting);
        pairs = new PairSearch(state, graph, cycle, reporter);
        longCycles = new LongCycleSearch(state.timeline, graph, cycle, reporter, losses);
    }

    /** Takes in the present acquire or request, given the thread's clock and lockset just before it. */
    public void attempt(int thread, int lock, int site, int clock, int lockset) {
        if (state.sectionOn(lockset, lock) != Table.NONE) {
            return;
        }
        for (int entry = lockset; entry != Table.NONE; entry = state.locksets.outer(entry)) {
            int edge = graph.edge(state.sections.lock(state.locksets.section(entry)), lock);
            int attempt = attempts.add(
                    state.timeline.now,
                    state.threads.slot(thread),
                    site,
                    clock,
                    lockset,
                    graph.edges.lastAttempt(edge));
            graph.edges.setLastAttempt(edge, attempt);
            if (ranking.admit(edge)) {
                setSkip(attempt);
                if (!graph.isRequest(attempt)) {
                    search(attempt, edge);
                }
            }
        }
        reporter.endAttempt();
    }

    /** Searches from each request that is its thread's last event, now that the trace has ended. */
    public void finish() {
        LongArrayList pending = new LongArrayList();
        for (int edge = graph.edges.stride; edge < graph.edges.end; edge += graph.edges.stride) {
            for (int row = graph.edges.lastAttempt(edge); row != Table.NONE; row = attempts.previous(row)) {
                if (graph.isPending(row)) {
                    pending.add((long) row << 32 | edge);
                }
            }
        }
        pending.sort(null);
        int time = 0;
        for (long request : pending.toLongArray()) {
            int attempt = (int) (request >>> 32);
            if (attempts.time(attempt) != time) {
                reporter.endAttempt();
                time = attempts.time(attempt);
            }
            search(attempt, (int) request);
            if (losses.historyCuts > 0 && time < state.timeline.window) {
                // A part of the request's window may have been forgotten.
                reporter.noteUndecided();
            }
        }
        reporter.endAttempt();
    }

    private void search(int attempt, int edge) {
        cycle.start(attempt, edge);
        Verdict ofPair = pairs.search();
        if (ofPair != Verdict.CONCURRENT && (longCycles.search() == Verdict.UNDECIDED || ofPair == Verdict.UNDECIDED)) {
            reporter.noteUndecided();
        }
    }

    private void setSkip(int attempt) {
        int skip = attempts.previous(attempt);
        for (int i = 0; i < SKIP_STEPS && skip != Table.NONE && graph.precedes(skip, attempt); i++) {
            skip = attempts.skip(skip);
        }
        attempts.setSkip(attempt, skip);
    }

    public void save(StateOutput out) throws IOException {
        ranking.save(out);
        longCycles.save(out);
    }

    public void restore(StateInput in) throws IOException {
        ranking.restore(in);
        longCycles.restore(in);
    }
}
