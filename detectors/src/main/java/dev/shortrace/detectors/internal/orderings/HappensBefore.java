package dev.shortrace.detectors.internal.orderings;

import dev.shortrace.detectors.internal.clocks.Sections;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.storage.Table;

/**
 * {@code hb}, the paper's ShortFastTrack, and with ordered reads {@code shb}. A release comes before the next acquire of
 * its lock. Any path from one access to another lies between them, so all that has left the window can go.
 *
 * <p>Unlike the paper's Algorithm 2, every event has its own time, each slot's last write is kept and not only the
 * variable's, and no clock is patched when an event expires: an expired time is simply too small to matter.
 */
public final class HappensBefore extends Ordering {
    public HappensBefore(SyncState state, boolean ordersReads) {
        super(state, ordersReads);
    }

    /** This ordering has no use for the sections that a clock cuts. */
    @Override
    public void add(int clock, int slot, int time, int lockset) {
        ideal.add(clock, slot, time, Table.NONE);
    }

    @Override
    public void acquired(int thread, int section) {
        Sections sections = state.sections;
        int previous = sections.previous(section);
        int slot = sections.slot(previous);
        if (previous != Table.NONE && !state.inPast(thread, slot, sections.released(previous))) {
            orderAfter(thread, sections.clock(previous), slot, sections.released(previous), Table.NONE);
        }
    }

    @Override
    public void released(int section) {
        // The section's row has all that the next acquire needs.
    }

    @Override
    public Verdict judge(int thread, int clock, int slot, int time, int lockset) {
        return Verdict.CONCURRENT;
    }

    @Override
    public int schedule(int thread, int clock, int slot, int time, int lockset) {
        return NO_SCHEDULE;
    }

    @Override
    public boolean standsFor(int thread, int clock, int time) {
        return true;
    }

    /** A lock puts its earlier sections into the clock, which spares the search as well. */
    @Override
    public int guard(int thread, int previous) {
        return Table.NONE;
    }

    @Override
    public int horizon(int windowStart) {
        return windowStart;
    }
}
