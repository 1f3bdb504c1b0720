package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Witness;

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
final class SyncPreserving extends Ordering {
    SyncPreserving(State state) {
        super(state, true, false);
    }

    @Override
    void acquired(int thread, int section) {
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
    void released(int section) {
        state.busyPeriods.released(state.sections.released(section));
    }

    /** Leaves a race's schedule in the {@link #ideal}. */
    @Override
    Verdict judge(int access, int thread) {
        Accesses accesses = state.accesses;
        if (state.commonLock(accesses.holds(access), thread) != Table.NONE) {
            return Verdict.ORDERED;
        }
        int slot = accesses.slot(access);
        int time = accesses.time(access);
        ideal.reset(state.threads.clock(thread), state.threads.slot(thread), state.now - 1);
        ideal.add(accesses.clock(access), slot, time - 1, accesses.holds(access));
        ideal.close();
        if (ideal.time(slot) >= time) {
            return Verdict.ORDERED;
        }
        addForgottenPast();
        return ideal.time(slot) >= time ? Verdict.UNDECIDED : Verdict.RACE;
    }

    /** All that the past before the horizon can add are the acquires of the sections that were open there. */
    private void addForgottenPast() {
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
    Witness witness(int access, int thread, RaceDescriber describer) {
        judge(access, thread);
        return describer.witness(ideal, horizon(state.accesses.time(access)), access, thread);
    }

    @Override
    int horizon(int windowStart) {
        return state.busyPeriods.quietUpTo(windowStart);
    }
}
