package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Table;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;

/**
 * The results of recent joins of two nodes of the {@link ClockTrees}. Threads that pass through the same stages join the
 * same subtrees again and again. The cache decides which nodes are shared, and so bears on the footprint. It is therefore a
 * table that is saved with the others. A collection empties it.
 */
public final class JoinCache extends Table {
    private static final int OLDER = 0;
    private static final int NEWER = 1;
    private static final int RESULT = 2;

    private final Slots slots;

    JoinCache(Footprint footprint, Slots slots) {
        super(footprint, Column.CLOCK_NODE, Column.CLOCK_NODE, Column.CLOCK_NODE);
        this.slots = slots;
    }

    /** The join of two nodes, or {@link #NONE} if it is not known. */
    public int get(int older, int newer) {
        int row = isEmpty() ? NONE : rowOf(older, newer);
        return cells[row + OLDER] == older && cells[row + NEWER] == newer ? cells[row + RESULT] : NONE;
    }

    public void put(int older, int newer, int result) {
        if (end / stride <= slots.end) {
            // There are one to two rows for each slot.
            int first = append(2 * slots.end * stride - end + stride);
            Arrays.fill(cells, first, end, NONE);
        }
        int row = rowOf(older, newer);
        cells[row + OLDER] = older;
        cells[row + NEWER] = newer;
        cells[row + RESULT] = result;
    }

    private int rowOf(int older, int newer) {
        long hash = HashCommon.mix((long) older << 32 | newer) >>> 32;
        return stride * (1 + (int) ((hash * (end / stride - 1)) >>> 32));
    }
}
