package dev.shortrace.agent.record;

import dev.shortrace.agent.record.Section.InOwnTrace;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import java.util.List;

/**
 * Records the critical sections of the own trace, in which none is pinned.
 *
 * <p>A section of own code is always there. One of a library is there once it matters: when it is nested with another,
 * which may be half of a deadlock, or when own code runs inside it. It protects that code only if own code made the call
 * that took the lock. A lock that a framework holds around the application, as Tomcat does for each socket, is recorded
 * as shared, because the next request may come with another one.
 */
final class OwnSections {
    /** Written by a release whose acquire was not seen. */
    private static final long UNMATCHED = -10;

    private static final int NESTINGS = 4096;

    private final TraceBuilder trace;
    private final Signals signals;

    /** Hashes of the recent nestings of libraries' locks, each with its thread and that thread's count of hand-offs. */
    private final long[] nestings = new long[NESTINGS];

    OwnSections(TraceBuilder trace, Signals ownSignals) {
        this.trace = trace;
        this.signals = ownSignals;
    }

    static boolean holdsOwnLock(ThreadState thread) {
        return anyIsOwn(thread.held) || anyIsOwn(thread.readLocks);
    }

    private static boolean anyIsOwn(List<Section> sections) {
        for (int i = 0; i < sections.size(); i++) {
            Section section = sections.get(i);
            if (section.own || (section.inOwnCall && section.inOwnTrace != InOwnTrace.NO)) {
                return true;
            }
        }
        return false;
    }

    /** The thread has taken the lock, or has taken it back after a wait. */
    void opened(ThreadState thread, Section section) {
        if (section.own || (!thread.isInHousekeeping() && isNewNesting(thread, section))) {
            signals.beforeEvent(thread);
            recordOthers(thread, thread.held, section);
            recordOthers(thread, thread.readLocks, section);
            record(thread, section, section.readLock, section.tried);
        }
    }

    void closed(ThreadState thread, Section section) {
        if (section.inOwnTrace != InOwnTrace.NO) {
            int shared = section.inOwnTrace == InOwnTrace.SHARED ? Actions.SHARED : 0;
            trace.unlock(thread, Actions.ASSUMED | shared, section.lock);
            section.inOwnTrace = InOwnTrace.NO;
        }
    }

    void releasedUnseenAcquire(ThreadState thread, Shadow lock) {
        signals.release(thread, lock, UNMATCHED);
    }

    void beforeOwnAccess(ThreadState thread) {
        for (int i = 0; i < thread.held.size(); i++) {
            enclose(thread, thread.held.get(i));
        }
        for (int i = 0; i < thread.readLocks.size(); i++) {
            enclose(thread, thread.readLocks.get(i));
        }
    }

    private void enclose(ThreadState thread, Section section) {
        boolean shared = section.readLock || !(section.own || section.inOwnCall);
        if (shared && section.inOwnTrace == InOwnTrace.EXCLUSIVE) {
            closed(thread, section);
        }
        record(thread, section, shared, true);
    }

    private void recordOthers(ThreadState thread, List<Section> sections, Section taken) {
        for (Section section : sections) {
            if (!section.equals(taken)) {
                record(thread, section, section.readLock, true);
            }
        }
    }

    /** An acquire that is recorded late is marked as tried, since the locks held by then say nothing about a cycle. */
    private void record(ThreadState thread, Section section, boolean shared, boolean tried) {
        if (section.inOwnTrace != InOwnTrace.NO || section.waiting || !makeRoom(thread, section)) {
            return;
        }
        section.inOwnTrace = shared ? InOwnTrace.SHARED : InOwnTrace.EXCLUSIVE;
        int marks = (shared ? Actions.SHARED : 0) | (tried ? Actions.TRY : 0) | (section.own ? Actions.OWN : 0);
        trace.lock(thread, Op.ACQUIRE.code() | Actions.ASSUMED | marks, section);
        signals.acquire(thread, section.lock, UNMATCHED);
    }

    /** A thread may hold both sides of a read-write lock, and the write lock then stands for both. */
    private boolean makeRoom(ThreadState thread, Section section) {
        for (Section other : section.readLock ? thread.held : thread.readLocks) {
            if (other.lock.id == section.lock.id) {
                if (section.readLock) {
                    return false;
                }
                closed(thread, other);
            }
        }
        return true;
    }

    private boolean isNewNesting(ThreadState thread, Section section) {
        if (thread.held.size() + thread.readLocks.size() < 2) {
            return false;
        }
        long hash = (thread.serial << 32 | thread.handOffs) * 0x9E3779B97F4A7C15L;
        for (int i = 0; i < thread.held.size(); i++) {
            hash = (hash + thread.held.get(i).lock.id) * 0x9E3779B97F4A7C15L;
        }
        for (int i = 0; i < thread.readLocks.size(); i++) {
            hash = (hash - thread.readLocks.get(i).lock.id) * 0x9E3779B97F4A7C15L;
        }
        hash += trace.batchNumber();
        int at = (int) (hash >>> 40) & (NESTINGS - 1);
        boolean isNew = nestings[at] != hash;
        nestings[at] = hash;
        return isNew && !section.waiting;
    }
}
