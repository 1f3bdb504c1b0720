package dev.shortrace.detectors.internal.deadlocks;

import dev.shortrace.detectors.internal.orderings.Verdict;
import dev.shortrace.detectors.internal.reporting.Losses;
import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import dev.shortrace.detectors.internal.storage.Table;
import dev.shortrace.detectors.internal.storage.Timeline;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.io.IOException;

/**
 * Looks for a deadlock of three or more threads that an attempt ends. It follows the graph back from the attempt's held
 * lock until it comes to the wanted one, and then tries to choose an attempt for each edge of that path. The number of
 * paths and of choices can be exponential, so a {@link StepBudget} bounds both.
 */
final class LongCycleSearch {
    private static final int MOST_THREADS = 64;

    /** A closure costs about as much as this many steps of a walk. */
    private static final int CLOSURE_STEPS = 8;

    private final Timeline timeline;
    private final LockGraph graph;
    private final Attempts attempts;
    private final LockEdges edges;
    private final Cycle cycle;
    private final DeadlockReporter reporter;
    private final Losses losses;
    private final StepBudget budget = new StepBudget();

    /** The edges of the path, from that of the present attempt on. */
    private final IntArrayList path = new IntArrayList();

    /** The nodes from which no path leads to the wanted lock. */
    private IntSet deadEnds = IntSet.of();

    private int floor;
    private boolean cut;
    private Verdict verdict = Verdict.ORDERED;

    LongCycleSearch(Timeline timeline, LockGraph graph, Cycle cycle, DeadlockReporter reporter, Losses losses) {
        this.timeline = timeline;
        this.graph = graph;
        this.cycle = cycle;
        this.reporter = reporter;
        this.losses = losses;
        attempts = graph.attempts;
        edges = graph.edges;
    }

    /** Searches from the cycle's first attempt, and reports the first deadlock that it finds. */
    Verdict search() {
        budget.earn();
        floor = timeline.windowStart(attempts.time(cycle.attempt(0)));
        cut = false;
        verdict = Verdict.ORDERED;
        deadEnds = new IntOpenHashSet(0);
        path.clear();
        follow(cycle.edge(0));
        deadEnds = IntSet.of();
        losses.searchesCut += cut && verdict != Verdict.CONCURRENT ? 1 : 0;
        return verdict;
    }

    /** Extends the path by an edge, and tells whether that may lead to the wanted lock. */
    private boolean follow(int edge) {
        int node = edges.held(edge);
        if (deadEnds.contains(node)) {
            return false;
        }
        path.add(edge);
        int closing = graph.findEdge(graph.wantedLock(path.getInt(0)), graph.heldLock(edge));
        boolean leads = path.size() > 1 && hasCandidate(closing);
        if (leads) {
            path.add(closing);
            choose(1);
            path.popInt();
        }
        for (int next = graph.nodes.lastEdge(node); next != Table.NONE && step(1); next = edges.previous(next)) {
            if (next != closing && hasCandidate(next)) {
                cut |= path.size() + 2 > MOST_THREADS;
                leads |= isOnPath(edges.held(next)) || follow(next);
            }
        }
        path.popInt();
        if (!leads) {
            deadEnds.add(node);
        }
        return leads;
    }

    private boolean isOnPath(int node) {
        for (int i = 0; i < path.size(); i++) {
            if (edges.held(path.getInt(i)) == node) {
                return true;
            }
        }
        return false;
    }

    /** Whether the edge has an attempt in the window that is not in the past of the present one. */
    private boolean hasCandidate(int edge) {
        int attempt = edges.lastAttempt(edge);
        while (attempts.time(attempt) >= floor && graph.precedes(attempt, cycle.attempt(0)) && step(1)) {
            attempt = attempts.skip(attempt);
        }
        return attempts.time(attempt) >= floor && !isOver();
    }

    /** Chooses an attempt for each edge of the path from the given one on. */
    private void choose(int member) {
        if (member == path.size()) {
            judge();
            return;
        }
        int edge = path.getInt(member);
        int attempt = edges.lastAttempt(edge);
        while (attempts.time(attempt) >= floor && step(1)) {
            if (cycle.admits(attempt)) {
                cycle.push(attempt, edge);
                choose(member + 1);
                cycle.pop();
            }
            attempt = graph.precedes(attempt, cycle.attempt(0)) ? attempts.skip(attempt) : attempts.previous(attempt);
        }
    }

    private void judge() {
        Verdict found = step(CLOSURE_STEPS) ? cycle.judge() : Verdict.ORDERED;
        verdict = found == Verdict.ORDERED ? verdict : found;
        if (found == Verdict.CONCURRENT) {
            reporter.report(cycle);
        }
    }

    /** Whether the search may take that many more steps. */
    private boolean step(int count) {
        if (!isOver() && !budget.spend(count)) {
            cut = true;
        }
        return !isOver();
    }

    private boolean isOver() {
        return cut || verdict == Verdict.CONCURRENT;
    }

    void save(StateOutput out) throws IOException {
        budget.save(out);
    }

    void restore(StateInput in) throws IOException {
        budget.restore(in);
    }
}
