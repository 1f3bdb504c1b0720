package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Records the critical sections of the full trace, and tells {@link OwnSections} of each.
 *
 * <p>{@code syncp} may leave out a section from which nothing visibly reads. That is right only for a <em>movable</em>
 * section, all of whose accesses are in the trace. A <em>pinned</em> one has run untraced code and must keep its place
 * among all the sections of its lock. Each lock has two signals for that: every section comes after {@link #PINNED},
 * a section that gets pinned also comes after {@link #MOVABLE}, and each ends by writing the signal of its kind. A
 * section that has done nothing but take further locks depends on nothing yet, which lets a deadlock be proved there.
 *
 * <p>The signals alone order pinned sections, so those get an acquire and a release only if a report could name them.
 * Read locks are only signals too. The trace never holds an ill-formed acquire or release.
 */
final class Sections {
    private static final long PINNED = -10;
    private static final long MOVABLE = -11;
    private static final long READERS = -12;

    /** A thread that seems to hold more has dropped locks without releasing them. The own trace adds its read locks. */
    private static final int MOST_HELD = 768;

    private static final int MOST_READ_LOCKS = 128;

    private final TraceBuilder trace;
    private final Signals signals;
    private final Sites sites;
    private final OwnSections ownSections;

    Sections(TraceBuilder trace, Signals signals, Sites sites, OwnSections ownSections) {
        this.trace = trace;
        this.signals = signals;
        this.sites = sites;
        this.ownSections = ownSections;
    }

    void lockMonitor(ThreadState thread, Shadow lock, int site, boolean inOwnCall) {
        Section section = find(thread.held, lock);
        if (section != null) {
            section.depth++;
        } else {
            decide(thread, open(thread, lock, true, inOwnCall), site);
        }
    }

    /** A {@code java.util.concurrent} lock was taken. The thread's next event tells whether by traced code. */
    void setOwner(ThreadState thread, Shadow lock, boolean inOwnCall) {
        if (find(thread.held, lock) == null) {
            thread.unclaimed = open(thread, lock, false, inOwnCall);
        }
    }

    /** Settles {@link ThreadState#unclaimed}, given the site that took it. */
    void decide(ThreadState thread, Section section, int site) {
        thread.unclaimed = null;
        section.site = site;
        if (site != Sites.NONE) {
            section.stack = trace.stack();
        }
        section.own = sites.isOwn(site);
        if (!section.readLock) {
            begin(thread, section);
        }
        // A deadlock of the full trace then comes before the same cycle of the own trace, which is no news.
        ownSections.opened(thread, section);
    }

    private void begin(ThreadState thread, Section section) {
        if (section.site == Sites.NONE || sites.hasUninstrumentedClass()) {
            section.lock.sync().hasUnrecordedSections = true;
            followAll(thread);
            pin(thread, section);
        } else {
            for (int i = 0; i < thread.held.size() - 1; i++) {
                recordAcquire(thread, thread.held.get(i), true);
            }
            recordAcquire(thread, section, section.tried);
            thread.mayLagBehindPinned = true;
            if (section.lock.sync().hasUnrecordedSections) {
                follow(thread, section);
            }
        }
        signals.acquire(thread, section.lock, READERS);
    }

    /** Before the thread does anything but take a lock. */
    void followAll(ThreadState thread) {
        thread.mayLagBehindPinned = false;
        for (int i = 0; i < thread.held.size(); i++) {
            follow(thread, thread.held.get(i));
        }
    }

    void unlock(ThreadState thread, Shadow lock) {
        Section section = find(thread.held, lock);
        if (section == null) {
            releaseUnseenAcquire(thread, lock);
        } else if (--section.depth == 0) {
            thread.held.remove(section);
            close(thread, section);
        }
    }

    void startWaiting(ThreadState thread, Shadow lock) {
        untraced(thread);
        Section section = find(thread.held, lock);
        if (section == null) {
            releaseUnseenAcquire(thread, lock);
        } else {
            close(thread, section);
            section.waiting = true;
        }
    }

    void wake(ThreadState thread, Shadow lock) {
        Section section = find(thread.held, lock);
        lock.sync().hasUnrecordedSections = true;
        if (section != null) {
            section.waiting = false;
            take(thread, lock);
            ownSections.opened(thread, section);
        }
        signals.acquire(thread, lock, PINNED);
        signals.acquire(thread, lock, MOVABLE);
    }

    /** The thread has tried for a read lock. Even a failure tells it that a writer has been there. */
    void readLock(ThreadState thread, Shadow lock, boolean taken, boolean inOwnCall) {
        signals.acquire(thread, lock, PINNED);
        signals.acquire(thread, lock, MOVABLE);
        Section section = taken ? find(thread.readLocks, lock) : null;
        if (section != null) {
            section.depth++;
        } else if (taken && thread.readLocks.size() < MOST_READ_LOCKS) {
            section = newSection(thread, lock, false, inOwnCall);
            section.readLock = true;
            thread.readLocks.add(section);
            thread.unclaimed = section;
        }
    }

    void readUnlock(ThreadState thread, Shadow lock) {
        signals.release(thread, lock, READERS);
        Section section = find(thread.readLocks, lock);
        if (section == null) {
            ownSections.releasedUnseenAcquire(thread, lock);
        } else if (--section.depth == 0) {
            thread.readLocks.remove(section);
            ownSections.closed(thread, section);
        }
    }

    /** The thread has learnt whether the lock is held, and so depends on its sections so far. */
    void observe(ThreadState thread, Shadow lock) {
        thread.trying = 0;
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
            recordAcquire(thread, held.get(i), true);
        }
    }

    private Section open(ThreadState thread, Shadow lock, boolean monitor, boolean inOwnCall) {
        take(thread, lock);
        if (thread.held.size() == MOST_HELD) {
            pin(thread, thread.held.get(0));
            close(thread, thread.held.remove(0));
        }
        Section section = newSection(thread, lock, monitor, inOwnCall);
        thread.held.add(section);
        thread.lastCalled = 0;
        return section;
    }

    private Section newSection(ThreadState thread, Shadow lock, boolean monitor, boolean inOwnCall) {
        Section section = new Section(lock, monitor);
        section.inOwnCall = inOwnCall;
        section.stack = trace.stack();
        if (!monitor && thread.trying == lock.id) {
            section.tried = true;
            thread.trying = 0;
        }
        return section;
    }

    /** If another thread seems to hold the lock, its release went unseen, as in a reflective {@code wait}. */
    private void take(ThreadState thread, Shadow lock) {
        ThreadState holder = lock.sync().holder;
        Section stale = holder == null || holder.equals(thread) ? null : find(holder.held, lock);
        if (holder != null && stale != null) {
            holder.held.remove(stale);
            holder.unclaimed = stale.equals(holder.unclaimed) ? null : holder.unclaimed;
            pin(holder, stale);
            close(holder, stale);
        }
        lock.sync().holder = thread;
    }

    private void releaseUnseenAcquire(ThreadState thread, Shadow lock) {
        lock.sync().hasUnrecordedSections = true;
        signals.release(thread, lock, PINNED);
        ownSections.releasedUnseenAcquire(thread, lock);
    }

    private void close(ThreadState thread, Section section) {
        follow(thread, section);
        signals.release(thread, section.lock, section.pinned ? PINNED : MOVABLE);
        if (section.acquireRecorded) {
            section.acquireRecorded = false;
            trace.unlock(thread, Actions.INCIDENTAL, section.lock);
        }
        ownSections.closed(thread, section);
        section.lock.sync().holder = null;
    }

    private void follow(ThreadState thread, Section section) {
        if (!section.followsPinned) {
            section.followsPinned = true;
            signals.acquire(thread, section.lock, PINNED);
        }
    }

    private void pin(ThreadState thread, Section section) {
        if (!section.pinned) {
            section.pinned = true;
            follow(thread, section);
            signals.acquire(thread, section.lock, MOVABLE);
        }
    }

    /** An acquire that is recorded late is marked as tried, since the locks held by then say nothing about a cycle. */
    private void recordAcquire(ThreadState thread, Section section, boolean tried) {
        if (!section.acquireRecorded && !section.waiting) {
            section.acquireRecorded = true;
            int marks = Actions.INCIDENTAL | (tried ? Actions.TRY : 0) | (section.own ? Actions.OWN : 0);
            trace.lock(thread, Op.ACQUIRE.code() | marks, section);
        }
    }

    private static @Nullable Section find(List<Section> sections, Shadow lock) {
        for (int i = sections.size() - 1; i >= 0; i--) {
            if (sections.get(i).lock.id == lock.id) {
                return sections.get(i);
            }
        }
        return null;
    }
}
