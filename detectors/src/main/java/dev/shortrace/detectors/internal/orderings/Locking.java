package dev.shortrace.detectors.internal.orderings;

import dev.shortrace.detectors.RefusedEventException;
import dev.shortrace.detectors.Repair;
import dev.shortrace.detectors.internal.clocks.Locks;
import dev.shortrace.detectors.internal.clocks.Locksets;
import dev.shortrace.detectors.internal.clocks.Suspensions;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.clocks.Threads;
import dev.shortrace.detectors.internal.storage.Table;

/** Turns acquires and releases into outermost critical sections, and repairs locking that is ill-formed. */
public final class Locking {
    /** The most distinct locks that one thread may hold. */
    public static final int MAX_DEPTH = 1024;

    private final SyncState state;
    private final Threads threads;
    private final Locks locks;
    private final Suspensions suspensions;
    private final Ordering ordering;
    private final HardEdges edges;
    private final Repairs repairs;

    public Locking(SyncState state, Ordering ordering, HardEdges edges, Repairs repairs) {
        this.state = state;
        this.ordering = ordering;
        this.edges = edges;
        this.repairs = repairs;
        threads = state.threads;
        locks = state.locks;
        suspensions = state.suspensions;
    }

    public void acquire(int thread, int lock, int site) {
        int owner = locks.owner(lock);
        if (owner == thread) {
            locks.setOwner(lock, thread, locks.entries(lock) + 1);
        } else if (owner != Table.NONE) {
            acquireHeld(thread, lock, site);
        } else {
            deepen(thread);
            enter(thread, lock, site, 1);
        }
    }

    public void release(int thread, int lock) {
        if (locks.owner(lock) != thread) {
            releaseUnheld(thread, lock);
        } else if (locks.entries(lock) > 1) {
            locks.setOwner(lock, thread, locks.entries(lock) - 1);
        } else {
            threads.addDepth(thread, -1);
            leave(thread, lock);
        }
    }

    /** Takes a read lock, which joins the thread's lockset and orders nothing. The site must be marked as shared. */
    public void acquireShared(int thread, int lock, int site) {
        deepen(thread);
        int section = state.sections.add(lock, threads.slot(thread), threads.time(thread), site, Table.NONE);
        state.sections.finish(section, 0, Table.NONE, Table.NONE);
        locks.setReadWrite(lock);
        threads.setLockset(thread, state.locksets.with(threads.lockset(thread), section));
    }

    /** A read lock that was taken before the trace began is passed over. */
    public void releaseShared(int thread, int lock) {
        Locksets locksets = state.locksets;
        for (int entry = threads.lockset(thread); entry != Table.NONE; entry = locksets.outer(entry)) {
            int section = locksets.section(entry);
            if (state.sections.lock(section) == lock && state.isShared(section)) {
                threads.addDepth(thread, -1);
                threads.setLockset(thread, locksets.without(threads.lockset(thread), section));
                return;
            }
        }
    }

    /** Just before the thread's next event, gives it back each free lock that a repair took from it. */
    public void takeBack(int thread) {
        for (int row = threads.suspensions(thread); row != Table.NONE; row = suspensions.next(row)) {
            if (locks.owner(suspensions.lock(row)) == Table.NONE) {
                unsuspend(thread, row);
                threads.setTime(thread, state.timeline.now - 1);
                enter(thread, suspensions.lock(row), suspensions.site(row), suspensions.entries(row));
            }
        }
    }

    private void deepen(int thread) {
        if (threads.depth(thread) >= MAX_DEPTH) {
            throw new RefusedEventException("event " + state.timeline.index(state.timeline.now) + ": "
                    + threads.name(thread) + " holds more than " + MAX_DEPTH + " locks at once, which is the limit");
        }
        threads.addDepth(thread, 1);
    }

    private void enter(int thread, int lock, int site, int entries) {
        int section = state.sections.add(lock, threads.slot(thread), threads.time(thread), site, locks.last(lock));
        locks.setOwner(lock, thread, entries);
        locks.setLast(lock, section);
        threads.setLockset(thread, state.locksets.with(threads.lockset(thread), section));
        ordering.acquired(thread, section);
        if (!state.hardReleases.isEmpty()) {
            edges.receive(thread, state.hardReleases, hardRelease(lock));
        }
    }

    private void leave(int thread, int lock) {
        int section = locks.last(lock);
        locks.setOwner(lock, Table.NONE, 0);
        threads.setLockset(thread, state.locksets.without(threads.lockset(thread), section));
        state.sections.finish(section, state.timeline.now, threads.clock(thread), threads.lockset(thread));
        ordering.released(section);
    }

    /** Acquires a lock that another thread holds. */
    private void acquireHeld(int thread, int lock, int site) {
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
        threads.setTime(holder, state.timeline.now);
        leave(holder, lock);
        edges.send(holder, state.hardReleases, hardRelease(lock));
        enter(thread, lock, site, suspensions.entries(own) + 1);
    }

    private void releaseUnheld(int thread, int lock) {
        int own = suspensions.find(threads.suspensions(thread), lock);
        if (own == Table.NONE) {
            if (!state.timeline.interrupted || locks.owner(lock) != Table.NONE) {
                repairs.note(Repair.Kind.RELEASE_OF_UNHELD_LOCK, state, thread, lock);
            }
            edges.send(thread, state.hardReleases, hardRelease(lock));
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

    private int hardRelease(int lock) {
        return state.hardReleases.row(locks.names, locks.id(lock));
    }
}
