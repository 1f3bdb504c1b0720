package dev.shortrace.detectors.internal.clocks;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Tells whether an ideal holds an acquire that follows a given section on the same lock. The lock's last few sections
 * nearly always settle it; for a lock where they do not, an index by slot is built and kept up.
 */
final class LaterAcquires {
    private static final int SHORT_WALK = 100;

    private final Locks locks;
    private final Sections sections;
    private Int2ObjectMap<LockIndex> indexes = new Int2ObjectOpenHashMap<>(0);

    LaterAcquires(SyncState state) {
        locks = state.locks;
        sections = state.sections;
    }

    boolean in(Ideal ideal, int section) {
        int lock = sections.lock(section);
        int later = locks.last(lock);
        for (int steps = 0; later > section; later = sections.previous(later)) {
            if (sections.acquired(later) <= ideal.time(sections.slot(later))) {
                return true;
            }
            if (++steps == SHORT_WALK) {
                return indexOf(lock).holdsAcquireAfter(ideal, section);
            }
        }
        return false;
    }

    void clear() {
        indexes = new Int2ObjectOpenHashMap<>(0);
    }

    private LockIndex indexOf(int lock) {
        LockIndex index = indexes.get(lock);
        if (index == null) {
            index = new LockIndex();
            indexes.put(lock, index);
        }
        index.extendTo(locks.last(lock));
        return index;
    }

    /** One lock's sections, in order, for each slot. */
    private final class LockIndex {
        private final Int2ObjectMap<IntArrayList> bySlot = new Int2ObjectOpenHashMap<>(4);
        private int newest;

        void extendTo(int last) {
            IntArrayList fresh = new IntArrayList();
            for (int section = last; section > newest; section = sections.previous(section)) {
                fresh.add(section);
            }
            while (!fresh.isEmpty()) {
                newest = fresh.popInt();
                IntArrayList list = bySlot.get(sections.slot(newest));
                if (list == null) {
                    list = new IntArrayList(2);
                    bySlot.put(sections.slot(newest), list);
                }
                list.add(newest);
            }
        }

        boolean holdsAcquireAfter(Ideal ideal, int section) {
            for (IntArrayList list : bySlot.values()) {
                int time = ideal.time(sections.slot(list.getInt(0)));
                if (time >= sections.released(section)) {
                    int found = Arrays.binarySearch(list.elements(), 0, list.size(), section);
                    int next = found >= 0 ? found + 1 : -found - 1;
                    if (next < list.size() && sections.acquired(list.getInt(next)) <= time) {
                        return true;
                    }
                }
            }
            return false;
        }
    }
}
