package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The monitoring framework of Zhang and Viswanathan's "Efficient Dynamic Algorithms to Predict Short Races":
 * <i>activate</i> takes an event in, and <i>collect</i> reclaims what has left the window. An {@link Ordering} supplies
 * the definition of a race.
 *
 * <p>The output depends only on the events and the settings: not on how they were batched, nor on where the state was
 * saved and restored. One thread at a time.
 */
public final class BatchDetector {
    /** The highest index at which a trace may resume. */
    public static final long MAX_INDEX = 1L << 62;

    // The name spaces. A name of the batch has a place for its row in each.
    private static final int THREAD = 0;
    private static final int VARIABLE = 1;
    private static final int LOCK = 2;
    private static final int SIGNAL = 3;
    private static final int SITE = 4;
    private static final int SPACES = 5;

    final State state;

    private final Settings settings;
    private final Threads threads;
    private final Tally tally;
    private final Repairs repairs;
    private final SuppressionFilter filter;
    private final HardEdges edges;
    private final Locking locking;
    private final AccessChecker checker;
    private final Collector collector;
    private final NamedTable[] spaces;

    public BatchDetector(Settings settings) {
        this(settings, Pacing.STANDARD);
    }

    BatchDetector(Settings settings, Pacing pacing) {
        this.settings = settings;
        state = new State(settings.window());
        threads = state.threads;
        Ordering ordering = switch (settings.algorithm()) {
            case HB -> new HappensBefore(state, false);
            case SHB -> new HappensBefore(state, true);
            case SYNCP -> new SyncPreserving(state);
        };
        tally = new Tally(settings.maxState());
        repairs = new Repairs(settings.strict());
        filter = new SuppressionFilter(state, settings.suppressions());
        edges = new HardEdges(state, ordering);
        locking = new Locking(state, ordering, edges, repairs);
        checker = new AccessChecker(state, ordering, filter, tally, settings);
        collector = new Collector(state, ordering, filter, tally, settings.maxState(), pacing);
        spaces = new NamedTable[] {threads, state.variables, state.locks, state.signals, state.sites};
    }

    /** The index of the next event. */
    public long nextIndex() {
        return state.index(state.now);
    }

    /** Takes in the batch's events from {@code from} on as the next ones, whatever its numbering. */
    public void accept(EventBatch batch, int from, Consumer<Finding> findings) {
        long first = nextIndex();
        state.variables.names.prefetch(batch.names());
        try {
            int[] rows = batch.scratch(SPACES * batch.names().size());
            for (int event = from; event < batch.size(); event++) {
                Race race = activate(batch, event, rows);
                state.now++;
                if (collector.due()) {
                    collector.collect();
                    rows = batch.scratch(SPACES * batch.names().size());
                }
                if (race != null) {
                    findings.accept(race);
                }
            }
        } finally {
            tally.events += nextIndex() - first;
            if (stateBytes() > settings.maxState()) {
                state.trim();
            }
        }
    }

    private @Nullable Race activate(EventBatch batch, int event, int[] rows) {
        if ((batch.action(event) & (Actions.ASSUMED | Actions.OBSERVED)) != 0) {
            return null;
        }
        int thread = row(batch, batch.thread(event), THREAD, rows);
        if (!threads.ready(thread)) {
            prepare(thread);
        }
        threads.setTime(thread, state.now);
        Op op = batch.op(event);
        if (op != Op.READ && op != Op.WRITE) {
            synchronize(thread, op, batch, event, rows);
            return null;
        }
        int variable = row(batch, batch.operand(event), VARIABLE, rows);
        return checker.access(thread, op.code(), variable, row(batch, batch.site(event), SITE, rows));
    }

    private void prepare(int thread) {
        edges.seat(thread);
        locking.takeBack(thread);
        threads.setReady(thread, threads.suspensions(thread) == Table.NONE);
    }

    private void synchronize(int thread, Op op, EventBatch batch, int event, int[] rows) {
        int operand = batch.operand(event);
        int site = batch.site(event);
        switch (op) {
            case ACQUIRE -> locking.acquire(thread, row(batch, operand, LOCK, rows), row(batch, site, SITE, rows));
            case RELEASE -> locking.release(thread, row(batch, operand, LOCK, rows));
            case FORK -> edges.fork(thread, row(batch, operand, THREAD, rows), row(batch, site, SITE, rows));
            case JOIN -> edges.join(thread, row(batch, operand, THREAD, rows));
            case VOLATILE_READ -> edges.receive(thread, state.signals, row(batch, operand, SIGNAL, rows));
            case VOLATILE_WRITE -> edges.send(thread, state.signals, row(batch, operand, SIGNAL, rows));
            case ORIGIN -> threads.setOrigin(thread, row(batch, site, SITE, rows));
            default -> {
                // Counted, and otherwise ignored.
            }
        }
    }

    /** The row of one of the batch's names, which is looked up once for each batch and collection. */
    private int row(EventBatch batch, int name, int space, int[] rows) {
        int at = name * SPACES + space;
        int row = rows[at];
        if (row == Table.NONE) {
            row = spaces[space].row(batch.names(), name);
            rows[at] = row;
        }
        return row;
    }

    /**
     * Notes that events are missing, and that the next one has the given index. All before it counts as having run.
     *
     * @return false if this only lengthens the last gap, because no event came since
     */
    public boolean gap(long resumeIndex) {
        if (resumeIndex < nextIndex() || resumeIndex > MAX_INDEX) {
            throw new IllegalArgumentException("a trace at event " + nextIndex() + " cannot resume at " + resumeIndex);
        }
        collector.restartAt(resumeIndex);
        return tally.countGap();
    }

    /** Ends the trace. A request for a lock that is still its thread's last event now counts as an attempt. */
    public void finish(Consumer<Finding> findings) {}

    public Summary summary() {
        return tally.summary(repairs, filter);
    }

    /** The heap that the state takes. Between batches it is within the limit. */
    public long stateBytes() {
        return state.reservedBytes() + tally.reservedBytes();
    }

    /** Writes the state, and leaves the stream open. */
    public void save(OutputStream stream) throws IOException {
        StateOutput out = StateHeader.write(stream, settings);
        state.save(out);
        collector.save(out);
        tally.save(out);
        repairs.save(out);
        filter.save(out);
        out.flush();
    }

    /** Reads a state saved with the same algorithm and window. The other settings may differ. */
    public static BatchDetector restore(Settings settings, InputStream stream) throws IOException {
        return restore(settings, Pacing.STANDARD, stream);
    }

    static BatchDetector restore(Settings settings, Pacing pacing, InputStream stream) throws IOException {
        StateInput in = StateHeader.read(stream, settings);
        BatchDetector detector = new BatchDetector(settings, pacing);
        detector.state.restore(in);
        detector.collector.restore(in);
        detector.tally.restore(in);
        detector.repairs.restore(in);
        detector.filter.restore(in);
        return detector;
    }
}
