package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Witness;
import org.jspecify.annotations.Nullable;

/**
 * {@code hb}, the paper's ShortFastTrack, and with ordered reads {@code shb}. A release comes before the next acquire of
 * its lock. Any path from one access to another lies between them, so all that has left the window can go.
 *
 * <p>Unlike the paper's Algorithm 2, every event has its own time, each slot's last write is kept and not only the
 * variable's, and no clock is patched when an event expires: an expired time is simply too small to matter.
 */
final class HappensBefore extends Ordering {
    HappensBefore(State state, boolean ordersReads) {
        super(state, ordersReads, true);
    }

    @Override
    void acquired(int thread, int section) {
        Sections sections = state.sections;
        int previous = sections.previous(section);
        int slot = sections.slot(previous);
        if (previous != Table.NONE && !state.knows(thread, slot, sections.released(previous))) {
            learn(thread, sections.clock(previous), slot, sections.released(previous), Table.NONE);
        }
    }

    @Override
    void released(int section) {
        // The section's row has all that the next acquire needs.
    }

    @Override
    Verdict judge(int access, int thread) {
        return Verdict.RACE;
    }

    @Override
    @Nullable
    Witness witness(int access, int thread, RaceDescriber describer) {
        return null;
    }

    @Override
    int horizon(int windowStart) {
        return windowStart;
    }
}
