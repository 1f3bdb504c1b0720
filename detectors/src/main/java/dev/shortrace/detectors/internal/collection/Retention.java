package dev.shortrace.detectors.internal.collection;

import dev.shortrace.detectors.internal.clocks.Locksets;
import dev.shortrace.detectors.internal.clocks.Sections;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.orderings.Ordering;
import dev.shortrace.detectors.internal.races.Accesses;
import dev.shortrace.detectors.internal.races.Variables;
import java.util.function.IntPredicate;

/** Which accesses and critical sections an {@link Ordering} still needs at a collection. */
public abstract class Retention {
    public final SyncState sync;
    public final Accesses accesses;
    public final Variables variables;
    public final Sections sections;

    Retention(State state) {
        sync = state.sync;
        accesses = state.history.accesses;
        variables = state.history.variables;
        sections = sync.sections;
    }

    /** Whether a sweep frees little until events begin to leave the window. */
    abstract boolean keepsWholeWindow();

    /** Marks the accesses and variables to keep, and all that they refer to. */
    abstract void markAccesses(int windowStart, int horizon);

    /** Marks the sections to keep. It comes last, because it also completes the locksets that others have marked. */
    abstract void markSections(int horizon);

    final void markAccess(int access, boolean withClock) {
        accesses.live.mark(access);
        sync.sites.live.mark(accesses.site(access));
        sync.locksets.live.mark(accesses.lockset(access));
        if (withClock) {
            sync.clocks.live.mark(accesses.clock(access));
        }
    }

    final void markSection(int section) {
        sections.live.mark(section);
        sync.locks.live.mark(sections.lock(section));
        sync.sites.live.mark(sections.site(section));
    }

    /** Completes the marked locksets, and marks those of their sections that pass the test. */
    final void markLocksets(IntPredicate wanted) {
        Locksets locksets = sync.locksets;
        locksets.markOuter();
        for (int entry = locksets.stride; entry < locksets.end; entry += locksets.stride) {
            if (locksets.live.has(entry) && wanted.test(locksets.section(entry))) {
                markSection(locksets.section(entry));
            }
        }
    }
}
