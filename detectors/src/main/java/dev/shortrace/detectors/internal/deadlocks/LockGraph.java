package dev.shortrace.detectors.internal.deadlocks;

import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Sites;
import dev.shortrace.detectors.internal.storage.Table;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/** What a detector remembers of one trace's attempts: which lock was wanted while which was held, by whom and when. */
public final class LockGraph {
    public final Attempts attempts;
    public final LockNodes nodes;
    public final LockEdges edges;
    public final SettledAttempts settled;

    private final SyncState state;
    private Int2IntMap nodeOfLock = new Int2IntOpenHashMap(0);
    private Long2IntMap edgeOfLocks = new Long2IntOpenHashMap(0);

    public LockGraph(Footprint footprint, SyncState state) {
        this.state = state;
        attempts = new Attempts(footprint);
        nodes = new LockNodes(footprint);
        edges = new LockEdges(footprint);
        settled = new SettledAttempts(footprint);
    }

    /** The edge from a held lock to a wanted one, or {@link Table#NONE}. */
    int findEdge(int from, int to) {
        return edgeOfLocks.get(pair(from, to));
    }

    /** The edge between two locks, which is added if it is new. */
    int edge(int heldLock, int wantedLock) {
        int edge = findEdge(heldLock, wantedLock);
        if (edge == Table.NONE) {
            edge = edges.add(node(heldLock), node(wantedLock));
            link(edge);
        }
        return edge;
    }

    int heldLock(int edge) {
        return nodes.lock(edges.held(edge));
    }

    int wantedLock(int edge) {
        return nodes.lock(edges.wanted(edge));
    }

    /** Whether the first attempt is in the past of the second, or of the same slot. */
    public boolean precedes(int attempt, int other) {
        int slot = attempts.slot(attempt);
        return slot == attempts.slot(other) || state.clocks.time(attempts.clock(other), slot) >= attempts.time(attempt);
    }

    boolean isRequest(int attempt) {
        return state.sites.has(attempts.site(attempt), Sites.REQUEST);
    }

    /** Whether the attempt is a request that is still its thread's last event. */
    boolean isPending(int attempt) {
        return isRequest(attempt) && state.threads.time(state.owner(attempts.slot(attempt))) == attempts.time(attempt);
    }

    /** The time from which attempts are needed. A pending request needs its own window until the trace ends. */
    public int neededFrom(int windowStart) {
        for (int attempt = attempts.stride; attempt < attempts.end; attempt += attempts.stride) {
            if (isPending(attempt)) {
                return Math.min(windowStart, state.timeline.windowStart(attempts.time(attempt)));
            }
        }
        return windowStart;
    }

    /**
     * Marks the attempts from a time on, and all that they refer to.
     *
     * @return how many rows of pending requests lie before that time, and so are lost
     */
    public int markFrom(int from) {
        int lost = 0;
        for (int attempt = attempts.stride; attempt < attempts.end; attempt += attempts.stride) {
            if (attempts.time(attempt) >= from) {
                attempts.live.mark(attempt);
                state.sites.live.mark(attempts.site(attempt));
                state.clocks.live.mark(attempts.clock(attempt));
                state.locksets.live.mark(attempts.lockset(attempt));
            } else if (isPending(attempt)) {
                lost++;
            }
        }
        for (int edge = edges.stride; edge < edges.end; edge += edges.stride) {
            if (attempts.time(edges.lastAttempt(edge)) >= from) {
                edges.live.mark(edge);
                nodes.live.mark(edges.held(edge));
                nodes.live.mark(edges.wanted(edge));
                state.locks.live.mark(heldLock(edge));
                state.locks.live.mark(wantedLock(edge));
            }
        }
        return lost;
    }

    /** Builds the indexes and the lists of edges anew, after the numbers of rows have changed. */
    public void reindex() {
        nodeOfLock = new Int2IntOpenHashMap(nodes.end / nodes.stride - 1);
        edgeOfLocks = new Long2IntOpenHashMap(edges.end / edges.stride - 1);
        for (int node = nodes.stride; node < nodes.end; node += nodes.stride) {
            nodeOfLock.put(nodes.lock(node), node);
            nodes.setLastEdge(node, Table.NONE);
        }
        for (int edge = edges.stride; edge < edges.end; edge += edges.stride) {
            if (edges.wanted(edge) != Table.NONE) {
                link(edge);
            }
        }
    }

    private int node(int lock) {
        int node = nodeOfLock.get(lock);
        if (node == Table.NONE) {
            node = nodes.add(lock);
            nodeOfLock.put(lock, node);
        }
        return node;
    }

    private void link(int edge) {
        edgeOfLocks.put(pair(heldLock(edge), wantedLock(edge)), edge);
        edges.setPrevious(edge, nodes.lastEdge(edges.wanted(edge)));
        nodes.setLastEdge(edges.wanted(edge), edge);
    }

    private static long pair(int from, int to) {
        return (long) from << 32 | to;
    }
}
