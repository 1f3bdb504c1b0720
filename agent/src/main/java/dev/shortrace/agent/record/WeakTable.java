package dev.shortrace.agent.record;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entry for an object by its identity, and keeps no object alive. It calls no method of the objects. Dead
 * entries go when the table fills. One thread.
 *
 * <p>Most entries die young. They are listed in small chunks in the order of their making, where the collector finds
 * them much faster than scattered over one old array.
 */
final class WeakTable<E extends WeakTable.Entry> {
    private static final int SMALLEST = 1024;
    private static final int CHUNK = 1024;
    private static final int NUMBER_MASK = (1 << 26) - 1;

    /** Open addressing. A slot has the top of the entry's hash, which spares a visit to most others, and its number. */
    private int[] slots = new int[SMALLEST];

    /** Entries are numbered from 1. */
    private Entry[][] chunks = new Entry[1][];

    private int size;

    /** What is known about one object. */
    static class Entry extends WeakReference<Object> {
        private int hash;

        Entry(@Nullable Object object) {
            super(object);
        }
    }

    @Nullable
    E find(Object object) {
        return find(object, System.identityHashCode(object));
    }

    @SuppressWarnings("unchecked") // Only add() stores entries.
    @Nullable
    E find(Object object, int hash) {
        int mask = slots.length - 1;
        for (int at = hash & mask; slots[at] != 0; at = (at + 1) & mask) {
            if ((slots[at] & ~NUMBER_MASK) == tag(hash)) {
                Entry entry = get(chunks, slots[at] & NUMBER_MASK);
                if (entry.refersTo(object)) {
                    return (E) entry;
                }
            }
        }
        return null;
    }

    /** Reads the place where a search for this hash starts, for the sake of the processor's cache. */
    int touch(int hash) {
        return slots[hash & (slots.length - 1)];
    }

    E add(Object object, E entry) {
        return addByHash(System.identityHashCode(object), entry);
    }

    E addByHash(int hash, E entry) {
        if (size >= slots.length / 2) {
            sweep();
        }
        ((Entry) entry).hash = hash;
        insert(entry);
        return entry;
    }

    /** The entries, some of which may be dead. */
    int size() {
        return size;
    }

    void clear() {
        restart(size);
    }

    /** Drops the dead entries. It leaves room for as many as there were, and for half as many again as live. */
    void sweep() {
        Entry[][] old = chunks;
        int count = size;
        int live = 0;
        for (int number = 1; number <= count; number++) {
            Entry entry = get(old, number);
            if (!entry.refersTo(null)) {
                put(old, ++live, entry);
            }
        }
        restart(Math.max(count - 1, live + live / 2));
        for (int number = 1; number <= live; number++) {
            insert(get(old, number));
        }
    }

    private void restart(int entries) {
        int capacity = Math.max(SMALLEST, 4 * Integer.highestOneBit(entries));
        if (capacity > NUMBER_MASK) {
            throw new IllegalStateException("more than " + NUMBER_MASK / 4 + " threads or classes are alive");
        } else if (capacity > slots.length || capacity < slots.length / 4) {
            slots = new int[capacity];
        } else {
            Arrays.fill(slots, 0);
        }
        chunks = new Entry[slots.length / 2 / CHUNK + 1][];
        size = 0;
    }

    private void insert(Entry entry) {
        int mask = slots.length - 1;
        int at = entry.hash & mask;
        while (slots[at] != 0) {
            at = (at + 1) & mask;
        }
        put(chunks, ++size, entry);
        slots[at] = tag(entry.hash) | size;
    }

    private static int tag(int hash) {
        return hash << 1 & ~NUMBER_MASK;
    }

    private static Entry get(Entry[][] chunks, int number) {
        return chunks[number / CHUNK][number % CHUNK];
    }

    private static void put(Entry[][] chunks, int number, Entry entry) {
        Entry[] chunk = chunks[number / CHUNK];
        if (chunk == null) {
            chunk = new Entry[CHUNK];
            chunks[number / CHUNK] = chunk;
        }
        chunk[number % CHUNK] = entry;
    }
}
