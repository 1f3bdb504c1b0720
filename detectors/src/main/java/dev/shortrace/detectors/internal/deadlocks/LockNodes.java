package dev.shortrace.detectors.internal.deadlocks;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.IndexedTable;

/** The locks that take part in attempts, as the nodes of the {@link LockGraph}. */
public final class LockNodes extends IndexedTable {
    /** A node's share of the graph's hash index. */
    private static final int INDEX_BYTES = 22;

    private static final int LOCK = 0;
    private static final int RANK = 1;
    private static final int LAST_EDGE = 2;

    LockNodes(Footprint footprint) {
        super(footprint, INDEX_BYTES, Column.LOCK, Column.VALUE, Column.LOCK_EDGE);
    }

    public int add(int lock) {
        int node = appendRow();
        cells[node + LOCK] = lock;
        setRank(node, 0);
        setLastEdge(node, NONE);
        return node;
    }

    public int lock(int node) {
        return cells[node + LOCK];
    }

    /** The node's place in the {@link LockRanking}. */
    public int rank(int node) {
        return cells[node + RANK];
    }

    void setRank(int node, int rank) {
        cells[node + RANK] = rank;
    }

    /** The newest of the edges that want this lock. */
    public int lastEdge(int node) {
        return cells[node + LAST_EDGE];
    }

    void setLastEdge(int node, int edge) {
        cells[node + LAST_EDGE] = edge;
    }
}
