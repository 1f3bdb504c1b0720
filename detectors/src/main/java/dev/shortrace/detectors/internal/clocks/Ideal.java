package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.storage.Table;
import java.util.Arrays;

/** A clock under construction: a set of events that holds the past of each, and the sections that it cuts. */
public final class Ideal {
    private final Clocks clocks;
    private final Sections sections;
    private final Locksets locksets;
    private final LaterAcquires laterAcquires;
    private final WideTimes wideTimes;

    /** Whether {@link #wideTimes} has a part of this ideal, beside {@link #times}. */
    private boolean wide;

    private int[] times = new int[8];
    private int width;
    private int[] cuts = new int[4];
    private int cutCount;

    /** For each section, the {@link #round} in which it was last added to the cuts. */
    private int[] rounds = {};

    private int round;

    public Ideal(SyncState state) {
        clocks = state.clocks;
        sections = state.sections;
        locksets = state.locksets;
        wideTimes = new WideTimes(state.clockTrees);
        laterAcquires = new LaterAcquires(state);
    }

    /** Starts again from a clock and one more event. */
    public void reset(int clock, int slot, int time) {
        width = 0;
        wide = false;
        cutCount = 0;
        if (++round == 0) {
            Arrays.fill(rounds, 0);
            round = 1;
        }
        reserve(clocks.width(clock));
        width = clocks.width(clock);
        clocks.copyTimes(clock, times);
        joinTree(clock);
        raise(slot, time);
        cutAll(clock);
    }

    /** Adds the event at a slot and time, given its thread's clock and the sections that it is in. */
    public void add(int clock, int slot, int time, int held) {
        widen(clocks.width(clock));
        clocks.joinTimes(clock, times);
        joinTree(clock);
        raise(slot, time);
        cutAll(clock);
        for (int entry = held; entry != Table.NONE; entry = locksets.outer(entry)) {
            cut(locksets.section(entry));
        }
    }

    /** Adds the acquire of a section. Its past must be here already or lie before the horizon. */
    public void cut(int section) {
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
    public void close() {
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
                    add(sections.clock(section), slot, sections.released(section), sections.lockset(section));
                    grown = true;
                } else {
                    i++;
                }
            }
        }
    }

    public int time(int slot) {
        int time = slot <= width ? times[slot] : 0;
        return wide ? Math.max(time, wideTimes.time(slot)) : time;
    }

    public int store() {
        if (wide || width > Clocks.MAX_WIDTH) {
            return clocks.addTree(wideTimes().store(times, width), cuts, cutCount);
        }
        return clocks.add(times, width, cuts, cutCount);
    }

    /** Drops what was derived from the numbers of rows, after they have changed. */
    public void invalidate() {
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

    private void joinTree(int clock) {
        if (clocks.tree(clock) != Table.NONE) {
            wideTimes().join(clocks.tree(clock));
        }
    }

    private WideTimes wideTimes() {
        if (!wide) {
            wide = true;
            wideTimes.clear();
        }
        return wideTimes;
    }

    private void raise(int slot, int time) {
        if (slot > Clocks.MAX_WIDTH) {
            wideTimes().raise(slot, time);
            return;
        }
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
