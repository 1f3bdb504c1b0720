package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.RefusedEventException;
import dev.shortrace.detectors.Repair;

/** Turns acquires and releases into outermost critical sections, and repairs locking that is ill-formed. */
final class Locking {
    /** The most distinct locks that one thread may hold. */
    static final int MAX_DEPTH = 1024;

    private final State state;
    private final Threads threads;
    private final Locks locks;
    private final Suspensions suspensions;
    private final Ordering ordering;
    private final HardEdges edges;
    private final Repairs repairs;

    Locking(State state, Ordering ordering, HardEdges edges, Repairs repairs) {
        this.state = state;
        this.ordering = ordering;
        this.edges = edges;
        this.repairs = repairs;
        threads = state.threads;
        locks = state.locks;
        suspensions = state.suspensions;
    }

    void acquire(int thread, int lock, int site) {
        int owner = locks.owner(lock);
        if (owner == thread) {
            locks.setOwner(lock, thread, Math.min(locks.entries(lock), Integer.MAX_VALUE - 1) + 1);
        } else if (owner != Table.NONE) {
            seize(thread, lock, site);
        } else {
            deepen(thread);
            enter(thread, lock, site, 1);
        }
    }

    void release(int thread, int lock) {
        if (locks.owner(lock) != thread) {
            releaseUnheld(thread, lock);
        } else if (locks.entries(lock) > 1) {
            locks.setOwner(lock, thread, locks.entries(lock) - 1);
        } else {
            threads.addDepth(thread, -1);
            leave(thread, lock);
        }
    }

    /** Just before the thread's next event, gives it back each free lock that a repair took from it. */
    void takeBack(int thread) {
        for (int row = threads.suspensions(thread); row != Table.NONE; row = suspensions.next(row)) {
            if (locks.owner(suspensions.lock(row)) == Table.NONE) {
                unsuspend(thread, row);
                threads.setTime(thread, state.now - 1);
                enter(thread, suspensions.lock(row), suspensions.site(row), suspensions.entries(row));
            }
        }
    }

    private void deepen(int thread) {
        if (threads.depth(thread) >= MAX_DEPTH) {
            throw new RefusedEventException("event " + state.index(state.now) + ": " + threads.name(thread)
                    + " holds more than " + MAX_DEPTH + " locks at once, which is the limit");
        }
        threads.addDepth(thread, 1);
    }

    private void enter(int thread, int lock, int site, int entries) {
        int section = state.sections.add(lock, threads.slot(thread), threads.time(thread), site, locks.last(lock));
        locks.setOwner(lock, thread, entries);
        locks.setLast(lock, section);
        threads.setHolds(thread, state.holds.with(threads.holds(thread), section));
        ordering.acquired(thread, section);
        if (!state.handovers.isEmpty()) {
            edges.receive(thread, state.handovers, handover(lock));
        }
    }

    private void leave(int thread, int lock) {
        int section = locks.last(lock);
        locks.setOwner(lock, Table.NONE, 0);
        threads.setHolds(thread, state.holds.without(threads.holds(thread), section));
        state.sections.finish(section, state.now, threads.clock(thread), threads.holds(thread));
        ordering.released(section);
    }

    /** Acquires a lock that another thread holds. */
    private void seize(int thread, int lock, int site) {
        repairs.note(Repair.Kind.ACQUIRE_OF_HELD_LOCK, state, thread, lock);
        int own = suspensions.find(threads.suspensions(thread), lock);
        if (own == Table.NONE) {
            deepen(thread);
        } else {
            unsuspend(thread, own);
        }
        int holder = locks.owner(lock);
        int heldAt = state.sections.site(locks.last(lock));
        threads.setSuspensions(
                holder, suspensions.with(threads.suspensions(holder), lock, locks.entries(lock), heldAt));
        threads.setReady(holder, false);
        threads.setTime(holder, state.now);
        leave(holder, lock);
        edges.send(holder, state.handovers, handover(lock));
        enter(thread, lock, site, suspensions.entries(own) + 1);
    }

    private void releaseUnheld(int thread, int lock) {
        int own = suspensions.find(threads.suspensions(thread), lock);
        if (own == Table.NONE) {
            if (!state.interrupted || locks.owner(lock) != Table.NONE) {
                repairs.note(Repair.Kind.RELEASE_OF_UNHELD_LOCK, state, thread, lock);
            }
            edges.send(thread, state.handovers, handover(lock));
        } else if (suspensions.entries(own) > 1) {
            suspensions.setEntries(own, suspensions.entries(own) - 1);
        } else {
            threads.addDepth(thread, -1);
            unsuspend(thread, own);
        }
    }

    private void unsuspend(int thread, int suspension) {
        threads.setSuspensions(thread, suspensions.without(threads.suspensions(thread), suspension));
    }

    private int handover(int lock) {
        return state.handovers.row(locks.names, locks.id(lock));
    }
}
