package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Schema;
import dev.shortrace.detectors.internal.storage.Table;
import java.io.IOException;
import java.util.BitSet;

/**
 * Immutable vector clocks, each with the critical sections that it cuts: those whose acquire it holds without the
 * release. Rows vary in length, and {@link #NONE} is the empty clock.
 *
 * <pre>
 * | cut count | width | time of slot 1 | ... | time of slot width | section | ... | section |
 * | cut count | minus the root of a {@link ClockTrees tree} of the times | section | ... | section |
 * </pre>
 *
 * The first form is the faster. The second serves clocks with many slots, which would fill the memory if each were a copy.
 */
public final class Clocks extends Table {
    /** The highest slot for which a clock is stored in the first form. */
    static final int MAX_WIDTH = 72;

    private static final int CUTS = 0;
    private static final int WIDTH = 1;
    private static final int HEADER = 2;

    private final ClockTrees trees;

    /** During a collection, the new place of each marked clock by its rank. */
    private int[] places = {};

    /** During a check, where the rows start. */
    private BitSet starts = new BitSet(0);

    Clocks(Footprint footprint, ClockTrees trees) {
        super(footprint, Column.VALUE, Column.VALUE);
        this.trees = trees;
    }

    /** Stores {@code times[1..width]} and the first {@code cutCount} of {@code cuts}. */
    public int add(int[] times, int width, int[] cuts, int cutCount) {
        int clock = append(HEADER + width + cutCount);
        cells[clock + CUTS] = cutCount;
        cells[clock + WIDTH] = width;
        System.arraycopy(times, 1, cells, clock + HEADER, width);
        for (int i = 0; i < cutCount; i++) {
            cells[clock + HEADER + width + i] = cuts[i];
        }
        return clock;
    }

    /** Stores a tree of times and the first {@code cutCount} of {@code cuts}. */
    int addTree(int root, int[] cuts, int cutCount) {
        int clock = append(HEADER + cutCount);
        cells[clock + CUTS] = cutCount;
        cells[clock + WIDTH] = -root;
        System.arraycopy(cuts, 0, cells, clock + HEADER, cutCount);
        return clock;
    }

    /** The tree of the clock's times, or {@link #NONE} if they are in its row. */
    int tree(int clock) {
        return Math.max(NONE, -cells[clock + WIDTH]);
    }

    /**
     * Whether the first clock holds all that the second does, apart from the events of one slot. For wide clocks it may
     * wrongly say no, which costs only a join that changes nothing.
     */
    public boolean covers(int clock, int other, int exceptSlot) {
        for (int slot = width(other); slot > 0; slot--) {
            if (slot != exceptSlot && time(clock, slot) < time(other, slot)) {
                return false;
            }
        }
        return trees.join(tree(clock), tree(other)) == tree(clock);
    }

    /** Marks the trees of the marked clocks. */
    public void markTrees(int horizon) {
        for (int clock = HEADER; clock < end && !trees.isEmpty(); clock = after(clock)) {
            if (live.has(clock)) {
                trees.mark(tree(clock), horizon);
            }
        }
    }

    /** How many times the clock's row has. */
    public int width(int clock) {
        return Math.max(0, cells[clock + WIDTH]);
    }

    /** The time of a slot from 1 on. */
    public int time(int clock, int slot) {
        int width = cells[clock + WIDTH];
        if (width < 0) {
            return trees.time(-width, slot);
        }
        return slot <= width ? cells[clock + WIDTH + slot] : 0;
    }

    void copyTimes(int clock, int[] times) {
        System.arraycopy(cells, clock + HEADER, times, 1, width(clock));
    }

    /** Raises each of {@code times} to the clock's. */
    void joinTimes(int clock, int[] times) {
        int[] source = cells;
        int width = width(clock);
        for (int slot = 1; slot <= width; slot++) {
            times[slot] = Math.max(times[slot], source[clock + WIDTH + slot]);
        }
    }

    public int cutCount(int clock) {
        return cells[clock + CUTS];
    }

    public int cut(int clock, int i) {
        return cells[clock + HEADER + width(clock) + i];
    }

    private int after(int clock) {
        return clock + HEADER + width(clock) + cutCount(clock);
    }

    @Override
    public void follow(int[] references, int from, int limit, int step) {
        for (int at = from; at < limit; at += step) {
            references[at] = places[live.rank(references[at])];
        }
    }

    /** Also drops the dead sections and trailing slots from each clock. The other tables follow the moves, so this goes first. */
    @Override
    public void compact(Schema schema, int elapsed) {
        places = new int[live.seal()];
        int rank = 1;
        int to = HEADER;
        for (int clock = HEADER, next; clock < end; clock = next) {
            next = after(clock);
            if (live.has(clock)) {
                places[rank++] = to;
                to = move(clock, to, schema.target(Column.SECTION, this), elapsed);
            }
        }
        end = to;
    }

    private int move(int from, int to, Table sections, int elapsed) {
        int[] row = cells;
        int oldWidth = width(from);
        int oldCuts = cutCount(from);
        int root = trees.moved(tree(from));
        int width = oldWidth;
        for (int slot = 1; slot <= oldWidth; slot++) {
            row[to + WIDTH + slot] = Math.max(0, row[from + WIDTH + slot] - elapsed);
        }
        while (width > 0 && row[to + WIDTH + width] == 0) {
            width--;
        }
        int cuts = 0;
        for (int i = 0; i < oldCuts; i++) {
            int section = sections.moved(row[from + HEADER + oldWidth + i]);
            if (section != NONE) {
                row[to + HEADER + width + cuts++] = section;
            }
        }
        row[to + CUTS] = cuts;
        row[to + WIDTH] = width - root;
        return after(to);
    }

    @Override
    public void releaseScratch() {
        super.releaseScratch();
        places = new int[0];
        starts = new BitSet(0);
    }

    /** Works only after {@link #check}, which finds where the rows start. */
    @Override
    public boolean isRow(int row) {
        return row >= 0 && row < end && starts.get(row);
    }

    @Override
    public void check(Schema schema) throws IOException {
        starts = new BitSet(end);
        for (int clock = NONE; clock < end; clock = after(clock)) {
            StateInput.require(
                    clock + HEADER <= end
                            && trees.isRow(tree(clock))
                            && cells[clock + WIDTH] != Integer.MIN_VALUE
                            && width(clock) < schema.target(Column.SLOT, this).end
                            && cutCount(clock) >= 0
                            && cutCount(clock) <= end - clock - HEADER - width(clock),
                    "a clock's length");
            starts.set(clock);
            for (int slot = 1; slot <= width(clock); slot++) {
                StateInput.require(time(clock, slot) >= 0 && time(clock, slot) <= schema.now(), "a clock's time");
            }
            for (int i = 0; i < cutCount(clock); i++) {
                StateInput.require(schema.target(Column.SECTION, this).isRow(cut(clock, i)), "a clock's section");
            }
        }
    }
}
