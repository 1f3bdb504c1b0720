package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.detectors.Op;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Records critical sections.
 *
 * <p>{@code syncp} may leave out a section from which nothing visibly reads. That is right only for a <em>clear</em>
 * section, all of whose accesses are in the trace. An <em>opaque</em> one has run untraced code and must keep its place
 * among all the sections of its lock. Each lock has two signals for that: every section starts after {@link #OPAQUE},
 * a section that turns opaque also comes after {@link #CLEAR}, and each ends by writing the signal of its kind.
 *
 * <p>The signals alone order opaque sections, so those get an acquire and a release only if a report could name them.
 * A read lock is a clear section that excludes nobody. The trace never holds an ill-formed acquire or release.
 */
final class Sections {
    private static final long OPAQUE = -10;
    private static final long CLEAR = -11;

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

    void lockMonitor(Actor actor, Shadow lock, int site) {
        Section section = find(actor, lock);
        if (section != null) {
            section.depth++;
        } else {
            decide(actor, open(actor, lock, true), site);
        }
    }

    /** A {@code java.util.concurrent} lock was taken. The thread's next event tells whether by traced code. */
    void own(Actor actor, Shadow lock) {
        if (find(actor, lock) == null) {
            actor.unclaimed = open(actor, lock, false);
        }
    }

    /** Settles {@link Actor#unclaimed}, given the site that took it. */
    void decide(Actor actor, Section section, int site) {
        actor.unclaimed = null;
        section.site = site;
        if (site == Sites.NONE || sites.hasBlindSpot() || section.lock.type.role == TypeInfo.Role.READ_WRITE_SYNC) {
            obscure(actor, section);
        } else {
            show(actor, section);
        }
    }

    void unlock(Actor actor, Shadow lock) {
        Section section = find(actor, lock);
        if (section == null) {
            signals.release(actor, lock, OPAQUE);
        } else if (--section.depth == 0) {
            actor.held.remove(section);
            close(actor, section);
        }
    }

    void startWaiting(Actor actor, Shadow lock) {
        untraced(actor);
        Section section = find(actor, lock);
        if (section == null) {
            signals.release(actor, lock, OPAQUE);
        } else {
            close(actor, section);
            section.waiting = true;
        }
    }

    void wake(Actor actor, Shadow lock) {
        Section section = find(actor, lock);
        if (section != null) {
            section.waiting = false;
            take(actor, lock);
        }
        signals.acquire(actor, lock, OPAQUE);
        signals.acquire(actor, lock, CLEAR);
    }

    void readLock(Actor actor, Shadow lock) {
        signals.acquire(actor, lock, OPAQUE);
    }

    void readUnlock(Actor actor, Shadow lock) {
        signals.release(actor, lock, CLEAR);
    }

    /** The thread has learnt whether the lock is held, and so depends on its sections so far. */
    void observe(Actor actor, Shadow lock) {
        Actor holder = lock.sync().holder;
        if (holder == null) {
            // Any thread may have taken the lock and not yet said so.
            signals.afterAll(actor);
        } else {
            signals.signal(holder, lock, CLEAR);
        }
        signals.acquire(actor, lock, OPAQUE);
        signals.acquire(actor, lock, CLEAR);
    }

    void untraced(Actor actor) {
        List<Section> held = actor.held;
        for (int i = 0; i < held.size(); i++) {
            obscure(actor, held.get(i));
        }
    }

    /** The method at this site ends, and may leave its locks to an untraced caller. */
    void leave(Actor actor, int site) {
        for (int i = 0; i < actor.held.size(); i++) {
            Section section = actor.held.get(i);
            if (!section.monitor && !section.opaque) {
                Site taken = sites.get(section.site);
                Site left = sites.get(site);
                if (taken.method().equals(left.method()) && taken.type().equals(left.type())) {
                    obscure(actor, section);
                }
            }
        }
    }

    /** Before an access, so that a report can name the locks around it. */
    void showAll(Actor actor) {
        List<Section> held = actor.held;
        for (int i = 0; i < held.size(); i++) {
            show(actor, held.get(i));
        }
    }

    private Section open(Actor actor, Shadow lock, boolean monitor) {
        take(actor, lock);
        if (actor.held.size() == MOST_HELD) {
            obscure(actor, actor.held.get(0));
            close(actor, actor.held.remove(0));
        }
        Section section = new Section(lock, monitor, Sites.NONE);
        actor.held.add(section);
        actor.lastCalled = 0;
        signals.acquire(actor, lock, OPAQUE);
        return section;
    }

    /** If another thread seems to hold the lock, its release went unseen, as in a reflective {@code wait}. */
    private void take(Actor actor, Shadow lock) {
        Actor holder = lock.sync().holder;
        Section stale = holder == null || holder.equals(actor) ? null : find(holder, lock);
        if (holder != null && stale != null) {
            holder.held.remove(stale);
            obscure(holder, stale);
            close(holder, stale);
        }
        lock.sync().holder = actor;
    }

    private void close(Actor actor, Section section) {
        signals.release(actor, section.lock, section.opaque ? OPAQUE : CLEAR);
        if (section.shown) {
            section.shown = false;
            trace.lock(actor, Op.RELEASE, section.lock, Sites.NONE);
        }
        section.lock.sync().holder = null;
    }

    private void obscure(Actor actor, Section section) {
        if (!section.opaque) {
            section.opaque = true;
            signals.acquire(actor, section.lock, CLEAR);
        }
    }

    private void show(Actor actor, Section section) {
        if (!section.shown && !section.waiting) {
            section.shown = true;
            trace.lock(actor, Op.ACQUIRE, section.lock, section.site);
        }
    }

    private static @Nullable Section find(Actor actor, Shadow lock) {
        List<Section> held = actor.held;
        for (int i = held.size() - 1; i >= 0; i--) {
            if (held.get(i).lock.id == lock.id) {
                return held.get(i);
            }
        }
        return null;
    }
}
