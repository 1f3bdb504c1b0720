package dev.shortrace.detectors.internal.orderings;

import dev.shortrace.detectors.internal.clocks.Sections;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.storage.Table;

/**
 * {@code syncp}, the paper's ShortSyncP. Two accesses race unless the first is in the sync-preserving closure of what
 * must run before the two. Every thread's clock is kept closed, so a verdict starts from two clocks and has only the
 * sections that they cut left to look at.
 *
 * <p>Unlike the paper's Algorithm 3, this keeps whole sections back to the last quiet moment before the window, since
 * an expired section can still order two accesses in it, and keeps nothing from before that moment. When memory forces
 * the horizon past it, a pair is judged twice: without the forgotten past, which can prove it ordered, and with all of
 * that past having run, which can prove it a race. docs/internals/algorithms.md has the argument.
 */
public final class SyncPreserving extends Ordering {
    public SyncPreserving(SyncState state) {
        super(state, true);
    }

    @Override
    public void add(int clock, int slot, int time, int lockset) {
        ideal.add(clock, slot, time, lockset);
    }

    @Override
    public void acquired(int thread, int section) {
        Sections sections = state.sections;
        state.busyPeriods.acquired(sections.acquired(section));
        int clock = state.threads.clock(thread);
        for (int i = 0, count = state.clocks.cutCount(clock); i < count; i++) {
            if (sections.lock(state.clocks.cut(clock, i)) == sections.lock(section)) {
                load(thread);
                store(thread);
                return;
            }
        }
    }

    @Override
    public void released(int section) {
        state.busyPeriods.released(state.sections.released(section));
    }

    /** Leaves a race's schedule in the {@link #ideal}. */
    @Override
    public Verdict judge(int thread, int clock, int slot, int time, int lockset) {
        if (state.commonLock(lockset, thread) != Table.NONE
                || state.readerMeetsWriter(state.threads.lockset(thread), lockset)) {
            return Verdict.ORDERED;
        }
        ideal.reset(state.threads.clock(thread), state.threads.slot(thread), state.timeline.now - 1);
        ideal.add(clock, slot, time - 1, lockset);
        ideal.close();
        if (ideal.time(slot) >= time) {
            return Verdict.ORDERED;
        }
        addForgottenPast();
        return ideal.time(slot) >= time ? Verdict.UNDECIDED : Verdict.CONCURRENT;
    }

    /** All that the past before the horizon can add are the acquires of the sections that were open there. */
    public void addForgottenPast() {
        Sections sections = state.sections;
        int section = sections.stride;
        for (; section < sections.end && sections.acquired(section) < 1; section += sections.stride) {
            ideal.cut(section);
        }
        if (section > sections.stride) {
            ideal.close();
        }
    }

    @Override
    public int schedule(int thread, int clock, int slot, int time, int lockset) {
        judge(thread, clock, slot, time, lockset);
        return horizon(time);
    }

    /** It does while the thread has neither locked, unlocked nor been ordered after another. */
    @Override
    public boolean standsFor(int thread, int clock, int time) {
        return clock == state.threads.clock(thread) && time > state.threads.locked(thread);
    }

    /** Prefers a lock that the previous access held too, which singles out the true guard among nested locks. */
    @Override
    public int guard(int thread, int previous) {
        int common = state.commonLock(previous, thread);
        return common != Table.NONE ? common : state.commonLock(state.threads.lockset(thread), thread);
    }

    @Override
    public int horizon(int windowStart) {
        return state.busyPeriods.quietUpTo(windowStart);
    }
}
