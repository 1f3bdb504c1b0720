package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.detectors.Op;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Records critical sections.
 *
 * <p>{@code syncp} may leave out a section from which nothing visibly reads. That is right only for a <em>movable</em>
 * section, all of whose accesses are in the trace. A <em>pinned</em> one has run untraced code and must keep its place
 * among all the sections of its lock. Each lock has two signals for that: every section starts after {@link #PINNED},
 * a section that gets pinned also comes after {@link #MOVABLE}, and each ends by writing the signal of its kind.
 *
 * <p>The signals alone order pinned sections, so those get an acquire and a release only if a report could name them.
 * A read lock is a movable section that excludes nobody. The trace never holds an ill-formed acquire or release.
 */
final class Sections {
    private static final long PINNED = -10;
    private static final long MOVABLE = -11;

    /** A thread that seems to hold more has dropped locks without releasing them. */
    private static final int MOST_HELD = 1024;

    private final TraceBuilder trace;
    private final Signals signals;
    private final Sites sites;

    Sections(TraceBuilder trace, Signals signals, Sites sites) {
        this.trace = trace;
        this.signals = signals;
        this.sites = sites;
    }

    void lockMonitor(ThreadState thread, Shadow lock, int site) {
        Section section = find(thread, lock);
        if (section != null) {
            section.depth++;
        } else {
            decide(thread, open(thread, lock, true), site);
        }
    }

    /** A {@code java.util.concurrent} lock was taken. The thread's next event tells whether by traced code. */
    void own(ThreadState thread, Shadow lock) {
        if (find(thread, lock) == null) {
            thread.unclaimed = open(thread, lock, false);
        }
    }

    /** Settles {@link ThreadState#unclaimed}, given the site that took it. */
    void decide(ThreadState thread, Section section, int site) {
        thread.unclaimed = null;
        section.site = site;
        if (site == Sites.NONE
                || sites.hasUninstrumentedClass()
                || section.lock.type.role == TypeInfo.Role.READ_WRITE_SYNC) {
            pin(thread, section);
        } else {
            recordAcquire(thread, section);
        }
    }

    void unlock(ThreadState thread, Shadow lock) {
        Section section = find(thread, lock);
        if (section == null) {
            signals.release(thread, lock, PINNED);
        } else if (--section.depth == 0) {
            thread.held.remove(section);
            close(thread, section);
        }
    }

    void startWaiting(ThreadState thread, Shadow lock) {
        untraced(thread);
        Section section = find(thread, lock);
        if (section == null) {
            signals.release(thread, lock, PINNED);
        } else {
            close(thread, section);
            section.waiting = true;
        }
    }

    void wake(ThreadState thread, Shadow lock) {
        Section section = find(thread, lock);
        if (section != null) {
            section.waiting = false;
            take(thread, lock);
        }
        signals.acquire(thread, lock, PINNED);
        signals.acquire(thread, lock, MOVABLE);
    }

    void readLock(ThreadState thread, Shadow lock) {
        signals.acquire(thread, lock, PINNED);
    }

    void readUnlock(ThreadState thread, Shadow lock) {
        signals.release(thread, lock, MOVABLE);
    }

    /** The thread has learnt whether the lock is held, and so depends on its sections so far. */
    void observe(ThreadState thread, Shadow lock) {
        ThreadState holder = lock.sync().holder;
        if (holder == null) {
            // Any thread may have taken the lock and not yet said so.
            signals.afterAll(thread);
        } else {
            signals.signal(holder, lock, MOVABLE);
        }
        signals.acquire(thread, lock, PINNED);
        signals.acquire(thread, lock, MOVABLE);
    }

    boolean hasMovable(ThreadState thread) {
        for (int i = 0; i < thread.held.size(); i++) {
            if (!thread.held.get(i).pinned) {
                return true;
            }
        }
        return false;
    }

    void untraced(ThreadState thread) {
        List<Section> held = thread.held;
        for (int i = 0; i < held.size(); i++) {
            pin(thread, held.get(i));
        }
    }

    /** The method at this site ends, and may leave its locks to an untraced caller. */
    void leave(ThreadState thread, int site) {
        for (int i = 0; i < thread.held.size(); i++) {
            Section section = thread.held.get(i);
            if (!section.monitor && !section.pinned) {
                Site taken = sites.get(section.site);
                Site left = sites.get(site);
                if (taken.method().equals(left.method()) && taken.type().equals(left.type())) {
                    pin(thread, section);
                }
            }
        }
    }

    /** Before an access, so that a report can name the locks around it. */
    void recordAcquires(ThreadState thread) {
        List<Section> held = thread.held;
        for (int i = 0; i < held.size(); i++) {
            recordAcquire(thread, held.get(i));
        }
    }

    private Section open(ThreadState thread, Shadow lock, boolean monitor) {
        take(thread, lock);
        if (thread.held.size() == MOST_HELD) {
            pin(thread, thread.held.get(0));
            close(thread, thread.held.remove(0));
        }
        Section section = new Section(lock, monitor, Sites.NONE);
        thread.held.add(section);
        thread.lastCalled = 0;
        signals.acquire(thread, lock, PINNED);
        return section;
    }

    /** If another thread seems to hold the lock, its release went unseen, as in a reflective {@code wait}. */
    private void take(ThreadState thread, Shadow lock) {
        ThreadState holder = lock.sync().holder;
        Section stale = holder == null || holder.equals(thread) ? null : find(holder, lock);
        if (holder != null && stale != null) {
            holder.held.remove(stale);
            pin(holder, stale);
            close(holder, stale);
        }
        lock.sync().holder = thread;
    }

    private void close(ThreadState thread, Section section) {
        signals.release(thread, section.lock, section.pinned ? PINNED : MOVABLE);
        if (section.acquireRecorded) {
            section.acquireRecorded = false;
            trace.lock(thread, Op.RELEASE, section.lock, Sites.NONE);
        }
        section.lock.sync().holder = null;
    }

    private void pin(ThreadState thread, Section section) {
        if (!section.pinned) {
            section.pinned = true;
            signals.acquire(thread, section.lock, MOVABLE);
        }
    }

    private void recordAcquire(ThreadState thread, Section section) {
        if (!section.acquireRecorded && !section.waiting) {
            section.acquireRecorded = true;
            trace.lock(thread, Op.ACQUIRE, section.lock, section.site);
        }
    }

    private static @Nullable Section find(ThreadState thread, Shadow lock) {
        List<Section> held = thread.held;
        for (int i = held.size() - 1; i >= 0; i--) {
            if (held.get(i).lock.id == lock.id) {
                return held.get(i);
            }
        }
        return null;
    }
}
