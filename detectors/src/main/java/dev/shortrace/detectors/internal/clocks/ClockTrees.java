package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Schema;
import dev.shortrace.detectors.internal.storage.Table;
import java.io.IOException;
import java.util.BitSet;
import java.util.Collections;

/**
 * The times of wide clocks, as persistent radix trees. Two clocks share every subtree in which they agree, so a clock
 * costs only the paths to the slots in which it differs from those it was made from. A join skips what the two share.
 *
 * <pre>
 * | level | 8 times if the level is 0, and otherwise 8 nodes of lower levels |
 * </pre>
 *
 * A node of level L gives the first 8^(L+1) slots of its range. All other slots have time 0, as those of {@link #NONE} do.
 */
public final class ClockTrees extends Table {
    private static final int BITS = 3;
    private static final int FAN_OUT = 1 << BITS;
    private static final int MAX_LEVEL = 9;
    private static final int LEVEL = 0;
    private static final int FIRST = 1;

    /** The nodes from this row on belong to the clock that is being built, which may still change them. */
    private int firstUnshared;

    /** For each level, the children that a join has worked out so far. */
    private final int[] joined = new int[FAN_OUT * (MAX_LEVEL + 1)];

    private final JoinCache cache;

    /** During a collection, the nodes that have been looked at. */
    private BitSet visited = new BitSet(0);

    ClockTrees(Footprint footprint, JoinCache cache) {
        super(footprint, Collections.nCopies(FIRST + FAN_OUT, Column.VALUE).toArray(new Column[0]));
        this.cache = cache;
    }

    public int time(int root, int slot) {
        int node = root;
        for (int offset = slot; node != NONE; ) {
            int shift = BITS * level(node);
            if (offset >>> shift >= FAN_OUT) {
                return 0;
            }
            node = cells[node + FIRST + (offset >>> shift)];
            if (shift == 0) {
                return node;
            }
            offset &= (1 << shift) - 1;
        }
        return 0;
    }

    /** Begins a series of calls to {@link #raise}, which will change no node that exists now. */
    void beginRaising() {
        firstUnshared = end;
    }

    /** The tree in which the slot has at least the given time. */
    int raise(int root, int slot, int time) {
        return time(root, slot) >= time ? root : set(root, slot, time);
    }

    private int set(int node, int offset, int time) {
        int level = Math.max(level(node), (31 - Integer.numberOfLeadingZeros(offset | 1)) / BITS);
        int copy = unshared(node, level);
        int shift = BITS * level;
        int at = copy + FIRST + (offset >>> shift);
        int value = level == 0 ? time : set(cells[at], offset & ((1 << shift) - 1), time);
        cells[at] = value;
        return copy;
    }

    /** A node of the given level that has the same times and may be changed. */
    private int unshared(int node, int level) {
        if (node >= firstUnshared && level(node) == level) {
            return node;
        }
        int copy = append(stride);
        cells[copy + LEVEL] = level;
        for (int i = 0; i < FAN_OUT; i++) {
            cells[copy + FIRST + i] = child(node, level, i);
        }
        return copy;
    }

    /** The tree that has the later time of each slot. It is one of the two whenever one will do. */
    public int join(int one, int other) {
        if (one == other || one == NONE || other == NONE) {
            return Math.max(one, other);
        }
        int older = Math.min(one, other);
        int newer = Math.max(one, other);
        int result = cache.get(older, newer);
        if (result == NONE) {
            result = joinChildren(older, newer);
            cache.put(older, newer, result);
        }
        return result;
    }

    private int joinChildren(int one, int other) {
        int level = Math.max(level(one), level(other));
        boolean likeOne = true;
        boolean likeOther = true;
        for (int i = 0; i < FAN_OUT; i++) {
            int left = child(one, level, i);
            int right = child(other, level, i);
            int both = level == 0 ? Math.max(left, right) : join(left, right);
            joined[FAN_OUT * level + i] = both;
            likeOne &= both == left;
            likeOther &= both == right;
        }
        if (likeOne || likeOther) {
            // Of two equal nodes, every join chooses the older, so that clocks come to share it.
            return likeOne ? one : other;
        }
        int node = append(stride);
        cells[node + LEVEL] = level;
        System.arraycopy(joined, FAN_OUT * level, cells, node + FIRST, FAN_OUT);
        return node;
    }

    private int level(int node) {
        return cells[node + LEVEL];
    }

    /** A child of the node when it is read as one of the given level, of which a lower node is the first child. */
    private int child(int node, int level, int i) {
        if (level(node) == level) {
            return cells[node + FIRST + i];
        }
        return i == 0 ? node : NONE;
    }

    /** Marks the nodes of a tree that have a time at the horizon or after it, and tells whether it has any. */
    public boolean mark(int node, int horizon) {
        if (node == NONE || visited.get(node / stride)) {
            return node != NONE && live.has(node);
        }
        visited.set(node / stride);
        boolean needed = false;
        for (int at = node + FIRST; at < node + stride; at++) {
            needed |= level(node) == 0 ? cells[at] >= horizon : mark(cells[at], horizon);
        }
        if (needed) {
            live.mark(node);
        }
        return needed;
    }

    @Override
    public void compact(Schema schema, int elapsed) {
        int to = stride;
        for (int node = stride; node < end; node += stride) {
            if (live.has(node)) {
                int level = level(node);
                cells[to + LEVEL] = level;
                for (int i = FIRST; i < stride; i++) {
                    cells[to + i] = level == 0 ? Math.max(0, cells[node + i] - elapsed) : moved(cells[node + i]);
                }
                to += stride;
            }
        }
        end = to;
    }

    @Override
    public void releaseScratch() {
        super.releaseScratch();
        visited = new BitSet(0);
    }

    @Override
    public void check(Schema schema) throws IOException {
        super.check(schema);
        for (int node = stride; node < end; node += stride) {
            StateInput.require(level(node) <= MAX_LEVEL, "a clock's level");
            for (int at = node + FIRST; at < node + stride; at++) {
                int value = cells[at];
                StateInput.require(
                        level(node) == 0 ? value <= schema.now() : isRow(value) && level(value) < level(node),
                        "a clock's node");
            }
        }
    }
}
