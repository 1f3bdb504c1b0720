package dev.shortrace.agent.record;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entry for an object by its identity, and keeps no object alive. It calls no method of the objects. Dead
 * entries go when the table fills. One thread.
 */
final class WeakTable<E extends WeakTable.Entry> {
    private static final int SMALLEST = 1024;
    private static final int OCCUPIED = Integer.MIN_VALUE;

    /** Open addressing. Comparing hashes first spares a visit to most entries that do not match. */
    private int[] hashes = new int[SMALLEST];

    private @Nullable Entry[] entries = new Entry[SMALLEST];
    private int size;

    /** What is known about one object. */
    static class Entry extends WeakReference<Object> {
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
    E find(Object object, int identityHash) {
        int hash = identityHash | OCCUPIED;
        int mask = hashes.length - 1;
        for (int at = hash & mask; hashes[at] != 0; at = (at + 1) & mask) {
            if (hashes[at] == hash) {
                Entry entry = entries[at];
                if (entry != null && entry.refersTo(object)) {
                    return (E) entry;
                }
            }
        }
        return null;
    }

    E add(Object object, E entry) {
        if (size >= hashes.length / 2) {
            sweep();
        }
        insert(System.identityHashCode(object) | OCCUPIED, entry);
        return entry;
    }

    /** The entries, some of which may be dead. */
    int size() {
        return size;
    }

    void clear() {
        hashes = new int[SMALLEST];
        entries = new Entry[SMALLEST];
        size = 0;
    }

    /** Drops the dead entries, and leaves room for half as many again as live. */
    void sweep() {
        int[] oldHashes = hashes;
        @Nullable Entry[] old = entries;
        int live = 0;
        for (int i = 0; i < old.length; i++) {
            Entry entry = old[i];
            if (entry != null && entry.refersTo(null)) {
                old[i] = null;
            } else if (entry != null) {
                live++;
            }
        }
        int capacity = Math.max(SMALLEST, Integer.highestOneBit(live * 3) * 2);
        hashes = new int[capacity];
        entries = new Entry[capacity];
        size = 0;
        for (int i = 0; i < old.length; i++) {
            Entry entry = old[i];
            if (entry != null) {
                insert(oldHashes[i], entry);
            }
        }
    }

    private void insert(int hash, Entry entry) {
        int mask = hashes.length - 1;
        int at = hash & mask;
        while (hashes[at] != 0) {
            at = (at + 1) & mask;
        }
        hashes[at] = hash;
        entries[at] = entry;
        size++;
    }
}
