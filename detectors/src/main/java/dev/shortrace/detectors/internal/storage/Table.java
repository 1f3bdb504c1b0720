package dev.shortrace.detectors.internal.storage;

import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Rows of ints in one array. A row is named by the offset of its first cell. Row {@link #NONE} is all zeros and ends
 * every list. Rows are only ever appended; a collection marks those to keep and slides them down, in order.
 */
public abstract class Table {
    public static final int NONE = 0;

    /** The end time of something that has not ended. */
    public static final int OPEN = Integer.MAX_VALUE;

    /** Compaction makes a tight pass for each column, over as many rows as stay in the processor's cache. */
    private static final int BLOCK_ROWS = 256;

    public final Footprint footprint;
    public final int stride;
    public final LiveRows live;
    private final Column[] columns;
    public int[] cells;
    public int end;

    public Table(Footprint footprint, Column... columns) {
        this.footprint = footprint;
        this.columns = columns;
        stride = columns.length;
        live = new LiveRows(stride);
        cells = new int[stride];
        end = stride;
    }

    /** Appends cells that the caller must fill. It may replace {@link #cells}. */
    public final int append(int count) {
        int row = end;
        if (row + count > cells.length) {
            cells = Arrays.copyOf(cells, row + count + (row >> 1));
        }
        end = row + count;
        footprint.bytes += 4L * count;
        return row;
    }

    public final boolean isEmpty() {
        return end == stride;
    }

    public void clear() {
        end = stride;
    }

    /** This table's part of the {@link Footprint}. */
    public long usedBytes() {
        return 4L * (end - stride);
    }

    public long reservedBytes() {
        return 4L * cells.length;
    }

    /** Makes room for the table to grow by a factor, in one step. */
    public void reserve(double factor) {
        if (cells.length < end * factor) {
            cells = Arrays.copyOf(cells, (int) (end * factor));
        }
    }

    /** Gives back spare capacity. */
    public void trim() {
        if (cells.length > end + (end >> 3)) {
            cells = Arrays.copyOf(cells, end + (end >> 3));
        }
    }

    /** The last row whose time in the given ascending column is before {@code time}, or {@link #NONE}. */
    public final int lastBefore(int column, int time) {
        int low = 0;
        int high = end / stride - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (cells[middle * stride + column] < time) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low * stride;
    }

    /** Marks the rows that marked rows link to through the given column. */
    public final void markLinked(int column) {
        for (int row = end - stride; row > NONE; row -= stride) {
            if (live.has(row)) {
                live.mark(cells[row + column]);
            }
        }
    }

    /** Where a row is after the collection; {@link #NONE} if it is dropped. */
    public final int moved(int row) {
        return live.rank(row) * stride;
    }

    /** Drops the unmarked rows, follows the moves of all tables, and takes {@code elapsed} off every time. */
    public void compact(Schema schema, int elapsed) {
        Table[] targets = targets(schema);
        int to = stride;
        for (int from = stride; from < end; from += BLOCK_ROWS * stride) {
            int start = to;
            to = slide(from, Math.min(end, from + BLOCK_ROWS * stride), to);
            for (int i = 0; i < stride; i++) {
                switch (columns[i]) {
                    case VALUE -> {}
                    case TIME, END_TIME -> rebase(start + i, to, elapsed, 0);
                    case SIGNED_TIME -> rebase(start + i, to, elapsed, Integer.MIN_VALUE);
                    default -> targets[i].follow(cells, start + i, to, stride);
                }
            }
        }
        end = to;
    }

    /** Moves the marked rows of a block down to {@code to}, a run at a time, and returns where they end. */
    private int slide(int from, int limit, int to) {
        int next = to;
        for (int row = from; row < limit; row += stride) {
            int first = row;
            while (row < limit && live.has(row)) {
                row += stride;
            }
            if (row > first) {
                System.arraycopy(cells, first, cells, next, row - first);
                next += row - first;
            }
        }
        return next;
    }

    private void rebase(int from, int limit, int elapsed, int floor) {
        int[] times = cells;
        for (int at = from; at < limit; at += stride) {
            if (times[at] != OPEN) {
                times[at] = Math.max(times[at], floor + elapsed) - elapsed;
            }
        }
    }

    /** Updates a column of references to this table. */
    public void follow(int[] references, int from, int limit, int step) {
        live.rankAll(references, from, limit, step, stride);
    }

    private Table[] targets(Schema schema) {
        Table[] targets = new Table[stride];
        for (int i = 0; i < stride; i++) {
            targets[i] = schema.target(columns[i], this);
        }
        return targets;
    }

    /** Frees what only a collection or a check needs. */
    public void releaseScratch() {
        live.release();
    }

    public void save(StateOutput out) throws IOException {
        out.writeInts(cells, end);
    }

    public void restore(StateInput in) throws IOException {
        cells = in.readInts();
        end = cells.length;
        StateInput.require(end >= stride && Arrays.equals(cells, 0, stride, new int[stride], 0, stride), "a table");
    }

    public boolean isRow(int row) {
        return row >= 0 && row < end && row % stride == 0;
    }

    /** Checks that every reference leads to a row and that no time lies in the future. */
    public void check(Schema schema) throws IOException {
        StateInput.require(end % stride == 0, "a table's length");
        Table[] targets = targets(schema);
        for (int row = stride; row < end; row += stride) {
            for (int i = 0; i < stride; i++) {
                int value = cells[row + i];
                boolean valid = switch (columns[i]) {
                    case VALUE -> value >= 0;
                    case TIME -> value >= 0 && value <= schema.now();
                    case END_TIME -> value == OPEN || (value >= 0 && value <= schema.now());
                    case SIGNED_TIME -> value <= schema.now();
                    case LINK -> value < row && isRow(value);
                    default -> targets[i].isRow(value);
                };
                StateInput.require(valid, "a table's cell");
            }
        }
    }
}
