package dev.shortrace.detectors.internal.deadlocks;

import dev.shortrace.detectors.internal.clocks.Ideal;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.orderings.SyncPreserving;
import dev.shortrace.detectors.internal.orderings.Verdict;
import dev.shortrace.detectors.internal.storage.Table;
import dev.shortrace.events.Actions;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * A cycle of attempts under construction. The first is the attempt that a search starts from. Each further one wants the
 * lock that the one before it holds, and the cycle is whole when the last holds the lock that the first wants.
 */
final class Cycle {
    private final SyncState state;
    private final LockGraph graph;
    private final Attempts attempts;
    private final SyncPreserving ordering;
    private final IntArrayList members = new IntArrayList();
    private final IntArrayList edges = new IntArrayList();

    Cycle(SyncState state, LockGraph graph, SyncPreserving ordering) {
        this.state = state;
        this.graph = graph;
        this.ordering = ordering;
        attempts = graph.attempts;
    }

    void start(int attempt, int edge) {
        members.clear();
        edges.clear();
        push(attempt, edge);
    }

    void push(int attempt, int edge) {
        members.add(attempt);
        edges.add(edge);
    }

    void pop() {
        members.popInt();
        edges.popInt();
    }

    int size() {
        return members.size();
    }

    int attempt(int member) {
        return members.getInt(member);
    }

    int edge(int member) {
        return edges.getInt(member);
    }

    /** The section in which a member holds the lock that the next one wants. */
    int heldSection(int member) {
        return state.sectionOn(attempts.lockset(attempt(member)), graph.heldLock(edge(member)));
    }

    /** Whether an attempt passes the quick tests for being at its place together with every member. */
    boolean admits(int attempt) {
        // A request counts only at the end of the trace, and the latest request of a cycle is the one that finds it.
        if (graph.isRequest(attempt)
                && !(graph.isRequest(attempt(0)) && attempt < attempt(0) && graph.isPending(attempt))) {
            return false;
        }
        for (int i = 0; i < size(); i++) {
            int member = attempt(i);
            if (graph.precedes(attempt, member)
                    || graph.precedes(member, attempt)
                    || Math.abs(attempts.time(attempt) - attempts.time(member)) >= state.timeline.window
                    || exclude(attempts.lockset(attempt), attempts.lockset(member))) {
                return false;
            }
        }
        return true;
    }

    private boolean exclude(int lockset, int otherLockset) {
        for (int entry = lockset; entry != Table.NONE; entry = state.locksets.outer(entry)) {
            int section = state.locksets.section(entry);
            int other = state.sectionOn(otherLockset, state.sections.lock(section));
            if (other != Table.NONE && !(state.isShared(section) && state.isShared(other))) {
                return true;
            }
        }
        return false;
    }

    /** Judges a whole cycle. If it is a deadlock, its schedule is left in the ordering's ideal. */
    Verdict judge() {
        for (int i = 0; i < size(); i++) {
            boolean wantsToRead = state.sites.has(attempts.site(attempt((i + 1) % size())), Actions.SHARED);
            if (wantsToRead && state.isShared(heldSection(i))) {
                return Verdict.ORDERED;
            }
        }
        Ideal ideal = ordering.ideal;
        ideal.reset(Table.NONE, Table.NONE, 0);
        for (int i = 0; i < size(); i++) {
            int member = attempt(i);
            ideal.add(
                    attempts.clock(member), attempts.slot(member), attempts.time(member) - 1, attempts.lockset(member));
        }
        ideal.close();
        if (holdsMember(ideal)) {
            return Verdict.ORDERED;
        }
        ordering.addForgottenPast();
        return holdsMember(ideal) ? Verdict.UNDECIDED : Verdict.CONCURRENT;
    }

    /** The time of the earliest member. */
    int firstTime() {
        int first = Integer.MAX_VALUE;
        for (int i = 0; i < size(); i++) {
            first = Math.min(first, attempts.time(attempt(i)));
        }
        return first;
    }

    private boolean holdsMember(Ideal ideal) {
        for (int i = 0; i < size(); i++) {
            if (ideal.time(attempts.slot(attempt(i))) >= attempts.time(attempt(i))) {
                return true;
            }
        }
        return false;
    }
}
