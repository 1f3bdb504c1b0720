package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Witness;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Turns rows into the records of a report. Nowhere else do names become strings. */
final class RaceDescriber {
    private static final int MAX_WITNESS_THREADS = 1000;
    private static final int SECTIONS_PER_THREAD = 4;
    private static final int CANDIDATES_PER_THREAD = 64;
    private static final int SECTIONS_SEARCHED = 2000;

    private final State state;
    private final Accesses accesses;
    private final Sections sections;

    RaceDescriber(State state) {
        this.state = state;
        accesses = state.accesses;
        sections = state.sections;
    }

    Access earlier(int access, Op op) {
        return access(accesses.time(access), threadOf(access), op, accesses.site(access), accesses.holds(access));
    }

    Access present(int thread, Op op, int site) {
        return access(state.now, thread, op, site, state.threads.holds(thread));
    }

    private int threadOf(int access) {
        return state.threadAt(accesses.slot(access), accesses.time(access));
    }

    private Access access(int time, int thread, Op op, int site, int holds) {
        List<Section> locks = new ArrayList<>();
        for (int hold = holds; hold != Table.NONE; hold = state.holds.outer(hold)) {
            locks.add(section(thread, state.holds.section(hold)));
        }
        Collections.reverse(locks);
        List<String> lines = lines(site);
        return new Access(
                state.index(time),
                state.threads.name(thread),
                op,
                lines.get(0),
                lines.subList(1, lines.size()),
                lines(state.threads.origin(thread)).get(0),
                locks);
    }

    private List<String> lines(int site) {
        return Arrays.asList(state.sites.name(site).split("\n", -1));
    }

    private Section section(int thread, int section) {
        int acquired = sections.acquired(section);
        int released = sections.released(section);
        return new Section(
                state.threads.name(thread),
                state.locks.name(sections.lock(section)),
                lines(sections.site(section)).get(0),
                acquired == Integer.MIN_VALUE ? -1 : state.index(acquired),
                released == Table.OPEN ? -1 : state.index(released));
    }

    /** The schedule that runs everything before time {@code from}, and then the ideal. */
    Witness witness(Ideal ideal, int from, int access, int thread) {
        long[] reach = reach(ideal, from);
        List<Witness.Progress> threads = new ArrayList<>();
        for (int i = reach.length - 1; i >= 0 && threads.size() < MAX_WITNESS_THREADS; i--) {
            threads.add(new Witness.Progress(state.threads.name((int) reach[i]), state.index((int) (reach[i] >>> 32))));
        }
        return new Witness(state.index(from), threads, reach.length - threads.size(), between(access, thread));
    }

    /** For each thread that runs from {@code from} on, how far in the high half and the thread in the low; sorted. */
    private long[] reach(Ideal ideal, int from) {
        Tenures tenures = state.tenures;
        Int2IntMap times = new Int2IntOpenHashMap();
        for (int slot = 1; slot <= ideal.width(); slot++) {
            int time = ideal.time(slot);
            int tenure = time >= from ? state.slots.tenure(slot) : Table.NONE;
            for (; tenures.last(tenure) >= from; tenure = tenures.previous(tenure)) {
                int thread = tenures.thread(tenure);
                if (tenures.first(tenure) <= time) {
                    times.put(thread, Math.max(times.get(thread), Math.min(time, tenures.last(tenure))));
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
    private List<Section> between(int access, int thread) {
        int first = sections.lastAcquiredBefore(accesses.time(access) + 1) + sections.stride;
        int other = threadOf(access);
        IntList earlier = sectionsOf(other, accesses.slot(access), first, first, sections.stride);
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
            found.add(section(thread, section));
        }
    }
}
