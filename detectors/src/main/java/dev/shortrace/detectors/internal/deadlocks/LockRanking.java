package dev.shortrace.detectors.internal.deadlocks;

import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import dev.shortrace.detectors.internal.storage.Table;
import dev.shortrace.detectors.internal.storage.Timeline;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.io.IOException;

/**
 * Spares a program that takes its locks in a consistent order every search. It tries to keep each held lock ranked above
 * the locks that are wanted under it. While that has succeeded for every attempt in the window, the graph has no cycle.
 */
final class LockRanking {
    private final LockNodes nodes;
    private final LockEdges edges;
    private final Attempts attempts;
    private final Timeline timeline;
    private final StepBudget budget = new StepBudget();

    /** The time of the latest attempt that could not be ranked, plus the base, so that it outlasts collections. */
    private long lastFailure = -1;

    LockRanking(LockGraph graph, Timeline timeline) {
        this.timeline = timeline;
        nodes = graph.nodes;
        edges = graph.edges;
        attempts = graph.attempts;
    }

    /** Takes in the present attempt on the edge, and tells whether the window may hold a cycle. */
    boolean admit(int edge) {
        budget.earn();
        if (nodes.rank(edges.held(edge)) <= nodes.rank(edges.wanted(edge)) && !raise(edge)) {
            lastFailure = timeline.base + timeline.now;
        }
        return lastFailure >= timeline.base + timeline.windowStart();
    }

    /** Raises the edge's held lock, and in turn the locks that were held around it. It fails at a cycle. */
    private boolean raise(int first) {
        int floor = timeline.windowStart();
        IntArrayFIFOQueue upward = new IntArrayFIFOQueue();
        upward.enqueue(first);
        while (!upward.isEmpty()) {
            int edge = upward.dequeueInt();
            int held = edges.held(edge);
            int below = nodes.rank(edges.wanted(edge));
            if (nodes.rank(held) > below) {
                continue;
            }
            if (held == edges.wanted(first) || held == Table.NONE || below == Integer.MAX_VALUE) {
                return false;
            }
            nodes.setRank(held, below + 1);
            for (int outer = nodes.lastEdge(held); outer != Table.NONE; outer = edges.previous(outer)) {
                if (!budget.spend(1)) {
                    return false;
                }
                if (nodes.rank(edges.held(outer)) <= below + 1 && attempts.time(edges.lastAttempt(outer)) >= floor) {
                    upward.enqueue(outer);
                }
            }
        }
        return true;
    }

    void save(StateOutput out) throws IOException {
        out.writeLong(lastFailure);
        budget.save(out);
    }

    void restore(StateInput in) throws IOException {
        lastFailure = in.readLong();
        budget.restore(in);
    }
}
