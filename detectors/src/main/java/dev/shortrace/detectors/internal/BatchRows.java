package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.internal.collection.State;
import dev.shortrace.detectors.internal.storage.NamedTable;
import dev.shortrace.detectors.internal.storage.Sites;
import dev.shortrace.detectors.internal.storage.Table;
import dev.shortrace.events.EventBatch;

/** The rows that one trace has for the names of a batch. Each is looked up once for each batch and collection. */
final class BatchRows {
    // The name spaces. A name of the batch has a place for its row in each.
    private static final int THREAD = 0;
    private static final int VARIABLE = 1;
    private static final int LOCK = 2;
    private static final int SIGNAL = 3;
    private static final int SITE = 4;
    private static final int INCIDENTAL_EDGES = 5;
    private static final int MARKED_SITE = 6;
    private static final int SPACES = 7;

    private final EventBatch batch;
    private final State state;
    private final int[] rows;
    private final int start;

    /** Uses the part with the given number of the batch's scratch space. */
    BatchRows(EventBatch batch, State state, int[] scratch, int part) {
        this.batch = batch;
        this.state = state;
        rows = scratch;
        start = part * cells(batch);
    }

    /** The scratch space that one trace needs for the batch. */
    static int cells(EventBatch batch) {
        return SPACES * batch.names().size();
    }

    int thread(int event) {
        return row(batch.thread(event), THREAD, state.sync.threads);
    }

    /** The thread that the event forks or joins. */
    int otherThread(int event) {
        return row(batch.operand(event), THREAD, state.sync.threads);
    }

    int variable(int event) {
        return row(batch.operand(event), VARIABLE, state.history.variables);
    }

    int lock(int event) {
        return row(batch.operand(event), LOCK, state.sync.locks);
    }

    int signal(int event) {
        return row(batch.operand(event), SIGNAL, state.sync.signals);
    }

    /** The row of the event's thread among the incidental edges. */
    int incidentalEdges(int event) {
        return row(batch.thread(event), INCIDENTAL_EDGES, state.incidentalEdges);
    }

    int site(int event, int marks) {
        Sites sites = state.sync.sites;
        if (marks == 0) {
            return row(batch.site(event), SITE, sites);
        }
        int at = start + batch.site(event) * SPACES + MARKED_SITE;
        if (sites.marks(rows[at]) != marks) {
            rows[at] = sites.row(batch.names(), batch.site(event), marks);
        }
        return rows[at];
    }

    private int row(int name, int space, NamedTable table) {
        int at = start + name * SPACES + space;
        int row = rows[at];
        if (row == Table.NONE) {
            row = table.row(batch.names(), name);
            rows[at] = row;
        }
        return row;
    }
}
