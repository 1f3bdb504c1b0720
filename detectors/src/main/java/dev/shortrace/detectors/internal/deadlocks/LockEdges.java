package dev.shortrace.detectors.internal.deadlocks;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.IndexedTable;

/** The edges of the {@link LockGraph}, each from a held lock to a wanted one. The wanted lock has a list of them. */
public final class LockEdges extends IndexedTable {
    /** An edge's share of the graph's hash index. */
    private static final int INDEX_BYTES = 32;

    private static final int HELD = 0;
    private static final int WANTED = 1;
    private static final int LAST_ATTEMPT = 2;
    private static final int PREVIOUS = 3;

    LockEdges(Footprint footprint) {
        super(footprint, INDEX_BYTES, Column.LOCK_NODE, Column.LOCK_NODE, Column.ATTEMPT, Column.LINK);
    }

    /** Adds an edge that is in no list yet. */
    public int add(int held, int wanted) {
        int edge = appendRow();
        cells[edge + HELD] = held;
        cells[edge + WANTED] = wanted;
        setLastAttempt(edge, NONE);
        setPrevious(edge, NONE);
        return edge;
    }

    public int held(int edge) {
        return cells[edge + HELD];
    }

    int wanted(int edge) {
        return cells[edge + WANTED];
    }

    int lastAttempt(int edge) {
        return cells[edge + LAST_ATTEMPT];
    }

    void setLastAttempt(int edge, int attempt) {
        cells[edge + LAST_ATTEMPT] = attempt;
    }

    public int previous(int edge) {
        return cells[edge + PREVIOUS];
    }

    public void setPrevious(int edge, int previous) {
        cells[edge + PREVIOUS] = previous;
    }
}
