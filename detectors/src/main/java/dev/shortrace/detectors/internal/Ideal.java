package dev.shortrace.detectors.internal;

import java.util.Arrays;

/** A clock under construction: a set of events that holds the past of each, and the sections that it cuts. */
final class Ideal {
    private final Clocks clocks;
    private final Sections sections;
    private final Holds holds;
    private final LaterAcquires laterAcquires;
    private int[] times = new int[8];
    private int width;
    private int[] cuts = new int[4];
    private int cutCount;

    /** For each section, the {@link #round} in which it was last added to the cuts. */
    private int[] rounds = {};

    private int round;

    Ideal(State state) {
        clocks = state.clocks;
        sections = state.sections;
        holds = state.holds;
        laterAcquires = new LaterAcquires(state);
    }

    /** Starts again from a clock and one more event. */
    void reset(int clock, int slot, int time) {
        width = 0;
        cutCount = 0;
        if (++round == 0) {
            Arrays.fill(rounds, 0);
            round = 1;
        }
        reserve(clocks.width(clock));
        width = clocks.width(clock);
        clocks.copyTimes(clock, times);
        raise(slot, time);
        cutAll(clock);
    }

    /** Adds the event at a slot and time, given its thread's clock and the sections that it is in. */
    void add(int clock, int slot, int time, int held) {
        widen(clocks.width(clock));
        clocks.joinTimes(clock, times);
        raise(slot, time);
        cutAll(clock);
        for (int hold = held; hold != Table.NONE; hold = holds.outer(hold)) {
            cut(holds.section(hold));
        }
    }

    /** Adds the acquire of a section. Its past must be here already or lie before the horizon. */
    void cut(int section) {
        if (sections.released(section) <= time(sections.slot(section))) {
            return;
        }
        int number = section >>> 3;
        if (number >= rounds.length) {
            rounds = Arrays.copyOf(rounds, number + (number >> 1) + 1);
        }
        if (rounds[number] != round) {
            rounds[number] = round;
            if (cutCount == cuts.length) {
                cuts = Arrays.copyOf(cuts, 2 * cutCount);
            }
            cuts[cutCount++] = section;
        }
    }

    /** Makes this sync-preserving: while it cuts a section and holds a later acquire of the lock, adds the release. */
    void close() {
        boolean grown = cutCount > 0;
        while (grown) {
            grown = false;
            for (int i = 0; i < cutCount; ) {
                int section = cuts[i];
                int slot = sections.slot(section);
                if (sections.released(section) <= time(slot)) {
                    cuts[i] = cuts[--cutCount];
                } else if (laterAcquires.in(this, section)) {
                    cuts[i] = cuts[--cutCount];
                    add(sections.clock(section), slot, sections.released(section), sections.holds(section));
                    grown = true;
                } else {
                    i++;
                }
            }
        }
    }

    int width() {
        return width;
    }

    int time(int slot) {
        return slot <= width ? times[slot] : 0;
    }

    int store() {
        return clocks.add(times, width, cuts, cutCount);
    }

    /** Drops what was derived from the numbers of rows, after they have changed. */
    void invalidate() {
        laterAcquires.clear();
        times = new int[8];
        cuts = new int[4];
        if (rounds.length > sections.end >>> 1) {
            rounds = new int[0];
        }
    }

    private void cutAll(int clock) {
        for (int i = 0, count = clocks.cutCount(clock); i < count; i++) {
            cut(clocks.cut(clock, i));
        }
    }

    private void raise(int slot, int time) {
        widen(slot);
        times[slot] = Math.max(times[slot], time);
    }

    private void widen(int slot) {
        if (slot > width) {
            reserve(slot);
            Arrays.fill(times, width + 1, slot + 1, 0);
            width = slot;
        }
    }

    private void reserve(int slot) {
        if (slot >= times.length) {
            times = Arrays.copyOf(times, slot + (slot >> 1) + 1);
        }
    }
}
