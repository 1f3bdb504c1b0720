package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.storage.Table;

/**
 * The part of an {@link Ideal} that comes from wide clocks and high slots. Most ideals are only asked about a few slots, so
 * the parts are kept side by side, and joined only when there are many or when the ideal is stored.
 */
final class WideTimes {
    private static final int MOST_PARTS = 8;

    private final ClockTrees trees;
    private final int[] roots = new int[MOST_PARTS];
    private final int[] slots = new int[MOST_PARTS];
    private final int[] times = new int[MOST_PARTS];
    private int rootCount;
    private int slotCount;

    WideTimes(ClockTrees trees) {
        this.trees = trees;
    }

    void clear() {
        rootCount = 0;
        slotCount = 0;
    }

    void join(int root) {
        if (rootCount == MOST_PARTS) {
            merge();
        }
        roots[rootCount++] = root;
    }

    void raise(int slot, int time) {
        if (slotCount == MOST_PARTS) {
            merge();
        }
        slots[slotCount] = slot;
        times[slotCount++] = time;
    }

    int time(int slot) {
        int time = 0;
        for (int i = 0; i < rootCount; i++) {
            time = Math.max(time, trees.time(roots[i], slot));
        }
        for (int i = 0; i < slotCount; i++) {
            time = slots[i] == slot ? Math.max(time, times[i]) : time;
        }
        return time;
    }

    /** One tree of all the parts and of {@code lowTimes[1..width]}. */
    int store(int[] lowTimes, int width) {
        merge();
        for (int slot = 1; slot <= width; slot++) {
            roots[0] = trees.raise(roots[0], slot, lowTimes[slot]);
        }
        return roots[0];
    }

    private void merge() {
        int root = Table.NONE;
        for (int i = 0; i < rootCount; i++) {
            root = trees.join(root, roots[i]);
        }
        trees.beginRaising();
        for (int i = 0; i < slotCount; i++) {
            root = trees.raise(root, slots[i], times[i]);
        }
        roots[0] = root;
        rootCount = 1;
        slotCount = 0;
    }
}
