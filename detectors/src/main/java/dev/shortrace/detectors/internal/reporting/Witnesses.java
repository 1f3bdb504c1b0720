package dev.shortrace.detectors.internal.reporting;

import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Witness;
import dev.shortrace.detectors.internal.clocks.Ideal;
import dev.shortrace.detectors.internal.clocks.Sections;
import dev.shortrace.detectors.internal.clocks.SlotOwners;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.storage.Table;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Writes out the schedule that an ideal stands for. */
public final class Witnesses {
    private static final int MAX_WITNESS_THREADS = 1000;
    private static final int SECTIONS_PER_THREAD = 4;
    private static final int CANDIDATES_PER_THREAD = 64;
    private static final int SECTIONS_SEARCHED = 2000;

    private final SyncState state;
    private final Sections sections;
    private final FindingBuilder builder;

    Witnesses(SyncState state, FindingBuilder builder) {
        this.state = state;
        this.builder = builder;
        sections = state.sections;
    }

    /** The schedule that runs everything before time {@code from}, and then the ideal. */
    public Witness ofDeadlock(Ideal ideal, int from) {
        return witness(ideal, from, List.of());
    }

    /** As {@link #ofDeadlock}, with some sections between the access at a slot and time and the thread's present one. */
    public Witness ofRace(Ideal ideal, int from, int slot, int time, int thread) {
        return witness(ideal, from, between(slot, time, thread));
    }

    private Witness witness(Ideal ideal, int from, List<Section> shown) {
        long[] reach = reach(ideal, from);
        List<Witness.Progress> threads = new ArrayList<>();
        for (int i = reach.length - 1; i >= 0 && threads.size() < MAX_WITNESS_THREADS; i--) {
            threads.add(new Witness.Progress(
                    state.threads.name((int) reach[i]), state.timeline.index((int) (reach[i] >>> 32))));
        }
        return new Witness(state.timeline.index(from), threads, reach.length - threads.size(), shown);
    }

    /** For each thread that runs from {@code from} on, how far in the high half and the thread in the low; sorted. */
    private long[] reach(Ideal ideal, int from) {
        SlotOwners owners = state.slotOwners;
        Int2IntMap times = new Int2IntOpenHashMap();
        for (int slot = 1; slot < state.slots.end; slot++) {
            int time = ideal.time(slot);
            int row = time >= from ? state.slots.latestOwner(slot) : Table.NONE;
            for (; owners.last(row) >= from; row = owners.previous(row)) {
                int thread = owners.thread(row);
                if (owners.first(row) <= time) {
                    times.put(thread, Math.max(times.get(thread), Math.min(time, owners.last(row))));
                }
            }
        }
        int[] threads = times.keySet().toIntArray();
        long[] reach = new long[threads.length];
        for (int i = 0; i < threads.length; i++) {
            reach[i] = ((long) times.get(threads[i]) << 32) | threads[i];
        }
        Arrays.sort(reach);
        return reach;
    }

    /**
     * The first sections of the earlier access's thread after it, and the last ones of the present thread. A pair of
     * them on one lock, which is how this run ordered the accesses, is always among them if it is found.
     */
    private List<Section> between(int slot, int time, int thread) {
        int first = sections.lastAcquiredBefore(time + 1) + sections.stride;
        int other = state.threadAt(slot, time);
        IntList earlier = sectionsOf(other, slot, first, first, sections.stride);
        IntList later =
                sectionsOf(thread, state.threads.slot(thread), first, sections.end - sections.stride, -sections.stride);
        promotePair(earlier, later);
        List<Section> found = new ArrayList<>();
        describeSome(other, earlier, found);
        describeSome(thread, later, found);
        return found;
    }

    private IntList sectionsOf(int thread, int slot, int first, int start, int step) {
        IntList found = new IntArrayList();
        int section = start;
        for (int i = 0; i < SECTIONS_SEARCHED && section >= first && section < sections.end; i++, section += step) {
            if (sections.slot(section) == slot && state.threadAt(slot, sections.acquired(section)) == thread) {
                found.add(section);
                if (found.size() == CANDIDATES_PER_THREAD) {
                    break;
                }
            }
        }
        return found;
    }

    private void promotePair(IntList earlier, IntList later) {
        for (int i = 0; i < earlier.size(); i++) {
            for (int j = 0; j < later.size(); j++) {
                int one = earlier.getInt(i);
                int other = later.getInt(j);
                if (one < other && sections.lock(one) == sections.lock(other)) {
                    earlier.add(0, earlier.removeInt(i));
                    later.add(0, later.removeInt(j));
                    return;
                }
            }
        }
    }

    private void describeSome(int thread, IntList candidates, List<Section> found) {
        int[] chosen = Arrays.copyOf(candidates.toIntArray(), Math.min(candidates.size(), SECTIONS_PER_THREAD));
        Arrays.sort(chosen);
        for (int section : chosen) {
            found.add(builder.section(thread, section));
        }
    }
}
