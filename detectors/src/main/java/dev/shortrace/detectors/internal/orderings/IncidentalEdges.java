package dev.shortrace.detectors.internal.orderings;

import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.NamedTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;

/**
 * For each thread, by its name, the latest few edges that incidental synchronisation gave it in the full trace. They tell
 * what ordered a suspect: an edge whose source has the first access in its past lies on a path to the second. An edge is
 * labelled with a lock and the site of its acquire, or else with the site of a signal.
 */
public final class IncidentalEdges extends NamedTable {
    private static final int EDGES_PER_THREAD = 6;

    private static final int SITE = 0;
    private static final int LOCK = 1;
    private static final int CLOCK = 2;
    private static final int SLOT = 3;
    private static final int TIME = 4;
    private static final int EDGE_CELLS = 5;

    private final SyncState state;

    public IncidentalEdges(Footprint footprint, SyncState state) {
        super(footprint, columns());
        this.state = state;
    }

    private static Column[] columns() {
        Column[] edge = {Column.SITE, Column.LOCK, Column.CLOCK, Column.SLOT, Column.TIME};
        Column[] columns = new Column[EDGES_PER_THREAD * EDGE_CELLS];
        Arrays.setAll(columns, i -> edge[i % EDGE_CELLS]);
        return columns;
    }

    /** Keeps an edge in place of the one with the same label, or else of the one with the oldest source. */
    public void add(int row, int site, int lock, EdgeSource source) {
        int chosen = row;
        for (int edge = row; edge < row + stride; edge += EDGE_CELLS) {
            if (lock(edge) == lock && (lock != NONE || site(edge) == site)) {
                chosen = edge;
                break;
            }
            chosen = cells[edge + TIME] < cells[chosen + TIME] ? edge : chosen;
        }
        cells[chosen + SITE] = site;
        cells[chosen + LOCK] = lock;
        cells[chosen + CLOCK] = source.clock;
        cells[chosen + SLOT] = source.slot;
        cells[chosen + TIME] = source.time;
    }

    /** The row's edges whose sources are the given event or come after it, those with the earliest source first. */
    public IntList after(int row, int slot, int time) {
        IntList found = new IntArrayList();
        for (int edge = row; edge < row + stride; edge += EDGE_CELLS) {
            int reached =
                    cells[edge + SLOT] == slot ? cells[edge + TIME] : state.clocks.time(cells[edge + CLOCK], slot);
            if (reached >= time) {
                found.add(edge);
            }
        }
        found.sort((one, other) -> Integer.compare(cells[one + TIME], cells[other + TIME]));
        return found;
    }

    public int site(int edge) {
        return cells[edge + SITE];
    }

    public int lock(int edge) {
        return cells[edge + LOCK];
    }

    /** Marks the edges whose sources lie at the horizon or after it, and all that they refer to. */
    public void markFrom(int horizon) {
        for (int edge = stride; edge < end; edge += EDGE_CELLS) {
            if (cells[edge + TIME] >= horizon) {
                live.mark(edge - edge % stride);
                state.sites.live.mark(site(edge));
                state.locks.live.mark(lock(edge));
                state.clocks.live.mark(cells[edge + CLOCK]);
            }
        }
    }
}
