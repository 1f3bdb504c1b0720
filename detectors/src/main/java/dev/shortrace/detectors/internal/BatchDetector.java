package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.RefusedEventException;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.detectors.internal.collection.Collector;
import dev.shortrace.detectors.internal.collection.Pacing;
import dev.shortrace.detectors.internal.reporting.Reporting;
import dev.shortrace.detectors.internal.reporting.SuppressionRules;
import dev.shortrace.detectors.internal.reporting.Tally;
import dev.shortrace.detectors.internal.saved.StateHeader;
import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import dev.shortrace.detectors.internal.storage.Timeline;
import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import dev.shortrace.events.Names;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The detector of one trace, fed a batch at a time. It is the only internal class that other modules use.
 *
 * <p>A trace with {@link Actions marks} is two traces in one, and each has its {@link TraceMonitor}. The full trace gives
 * races and deadlocks. The own trace, which starts at the first mark and leaves out incidental events, gives suspects.
 *
 * <p>The output depends only on the events and the settings: not on how they were batched, nor on where the state was
 * saved and restored. One thread at a time.
 */
public final class BatchDetector {
    /** The highest index at which a trace may resume. */
    public static final long MAX_INDEX = Timeline.MAX_INDEX;

    final TraceMonitor full;

    @Nullable
    TraceMonitor own;

    private final Settings settings;
    private final Pacing pacing;
    private final Tally tally;
    private final List<Finding> found = new ArrayList<>();
    private final Reporting.Shared shared;
    private final ObservedGroup observed;

    public BatchDetector(Settings settings) {
        this(settings, Pacing.STANDARD);
    }

    BatchDetector(Settings settings, Pacing pacing) {
        this.settings = settings;
        this.pacing = pacing;
        tally = new Tally(settings.maxState());
        shared = new Reporting.Shared(
                tally, new SuppressionRules(settings.suppressions()), settings.everyEvent(), found);
        full = new TraceMonitor(settings, pacing, shared, false);
        observed = new ObservedGroup(settings.maxState());
    }

    /** The index of the next event. */
    public long nextIndex() {
        return full.state.timeline.base + full.state.timeline.now;
    }

    /** Takes in the batch's events from {@code from} on as the next ones, whatever its numbering. */
    public void accept(EventBatch batch, int from, Consumer<Finding> findings) {
        long first = nextIndex();
        full.state.history.variables.names.prefetch(batch.names());
        try {
            for (int event = from; event < batch.size(); ) {
                event = own == null && batch.isPlain()
                        ? acceptPlain(batch, event, findings)
                        : acceptMarked(batch, event, findings);
            }
        } finally {
            found.clear();
            tally.events += nextIndex() - first;
            trim();
        }
    }

    /** Takes in events until a collection changes the numbers of rows, and returns the next event. */
    private int acceptPlain(EventBatch batch, int from, Consumer<Finding> findings) {
        BatchRows rows = new BatchRows(batch, full.state, batch.scratch(BatchRows.cells(batch)), 0);
        int event = from;
        for (boolean collected = false; !collected && event < batch.size(); event++) {
            full.activate(rows, event, batch.action(event));
            collected = full.advance();
            if (!found.isEmpty()) {
                deliver(findings);
            }
        }
        return event;
    }

    /** As {@link #acceptPlain}. It also returns at the start of the own trace, which has no rows until then. */
    private int acceptMarked(EventBatch batch, int from, Consumer<Finding> findings) {
        int[] scratch = batch.scratch(2 * BatchRows.cells(batch));
        BatchRows fullRows = new BatchRows(batch, full.state, scratch, 0);
        BatchRows ownRows = own == null ? null : new BatchRows(batch, own.state, scratch, 1);
        int event = from;
        for (boolean collected = false; !collected && event < batch.size(); event++) {
            int action = batch.action(event);
            if (own == null && Actions.marks(action) != 0 && Actions.code(action) != Actions.NOTE) {
                startOwnTrace().collector.restartAt(nextIndex());
                shareBudget();
                return event;
            }
            if (Actions.code(action) == Actions.NOTE) {
                tally.notes.put(
                        batch.names().text(batch.operand(event)), batch.names().text(batch.site(event)));
            } else if ((action & Actions.OBSERVED) != 0) {
                observe(batch, event);
            } else if ((action & Actions.INCIDENTAL) != 0) {
                full.activateIncidental(fullRows, event, action);
            } else {
                if ((action & Actions.ASSUMED) == 0) {
                    full.activate(fullRows, event, action);
                }
                collected = own != null && ownRows != null && acceptOwn(own, ownRows, event, action);
            }
            collected |= full.advance();
            if (!found.isEmpty()) {
                deliver(findings);
            }
        }
        return event;
    }

    private TraceMonitor startOwnTrace() {
        tally.marked = true;
        own = new TraceMonitor(settings, pacing, shared, true);
        return own;
    }

    /** Gives the own trace an event, and tells whether the numbers of its rows have changed. */
    private boolean acceptOwn(TraceMonitor monitor, BatchRows rows, int event, int action) {
        if ((action & Actions.ASSUMED) != 0 && Actions.code(action) <= Op.WRITE.code() && !tally.ownSyncOnly) {
            tally.ownSyncOnly = true;
            shareBudget();
        }
        monitor.state.timeline.setIndex(nextIndex());
        try {
            monitor.activate(rows, event, action);
        } catch (RefusedEventException tooManyLocks) {
            tally.ownRefusals++;
            monitor.collector.restartAt(nextIndex() + 1);
            return true;
        }
        explainSuspects();
        boolean collected = monitor.advance();
        if (collected) {
            shareBudget();
        }
        return collected;
    }

    private void explainSuspects() {
        if (!found.isEmpty()) {
            SuspectExplainer explainer = new SuspectExplainer(full);
            found.replaceAll(finding -> finding.accept(explainer));
        }
    }

    /** The own trace may take a third of the memory, or nearly all if it is alone. The full trace has what it leaves. */
    private void shareBudget() {
        if (own != null) {
            long total = Collector.budgetFor(settings.maxState());
            own.collector.limitTo(tally.ownSyncOnly ? total / 8 * 7 : total / 3);
            full.collector.limitTo(total - own.collector.threshold());
        }
    }

    private void observe(EventBatch batch, int event) {
        Names names = batch.names();
        if (batch.op(event) == Op.END) {
            new ObservedFindings(tally.ownSyncOnly && own != null ? own : full).report(observed.take());
        } else {
            observed.add(new ObservedGroup.Event(
                    nextIndex(),
                    names.text(batch.thread(event)),
                    batch.action(event),
                    names.text(batch.operand(event)),
                    names.text(batch.site(event))));
        }
    }

    private void deliver(Consumer<Finding> findings) {
        List<Finding> ready = List.copyOf(found);
        found.clear();
        ready.forEach(findings);
    }

    private void trim() {
        if (stateBytes() > settings.maxState()) {
            monitors().forEach(monitor -> monitor.state.trim());
        }
    }

    private List<TraceMonitor> monitors() {
        return own == null ? List.of(full) : List.of(full, own);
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
        monitors().forEach(monitor -> monitor.collector.restartAt(resumeIndex));
        dropOpenGroup();
        return tally.countGap();
    }

    /** Ends the trace. A request for a lock that is still its thread's last event now counts as an attempt. */
    public void finish(Consumer<Finding> findings) {
        monitors().forEach(TraceMonitor::finish);
        dropOpenGroup();
        explainSuspects();
        deliver(findings);
    }

    private void dropOpenGroup() {
        tally.droppedObservations += observed.isOpen() ? 1 : 0;
        observed.take();
    }

    public Summary summary() {
        return tally.summary(full.repairs.list(), own == null ? 0 : own.repairs.count(), shared.rules(), neededState());
    }

    /** An estimate of the limit that would have kept the window whole, or 0 if memory never narrowed it. */
    private long neededState() {
        double bytes = (double) tally.fullLosses.bytesPerEvent * (double) Math.min(settings.window(), tally.events);
        return Collector.maxStateFor(own == null ? bytes : 1.5 * bytes);
    }

    /** The heap that the state takes. Between batches it is within the limit. */
    public long stateBytes() {
        long ownBytes = own == null ? 0 : own.state.reservedBytes();
        return full.state.reservedBytes() + ownBytes + tally.reservedBytes() + observed.reservedBytes();
    }

    /** Writes the state, and leaves the stream open. */
    public void save(OutputStream stream) throws IOException {
        StateOutput out = StateHeader.write(stream, settings);
        full.save(out);
        tally.save(out);
        full.repairs.save(out);
        shared.rules().save(out);
        observed.save(out);
        if (own != null) {
            own.save(out);
            own.repairs.save(out);
        }
        out.flush();
    }

    /** Reads a state saved with the same algorithm and window. The other settings may differ. */
    public static BatchDetector restore(Settings settings, InputStream stream) throws IOException {
        return restore(settings, Pacing.STANDARD, stream);
    }

    static BatchDetector restore(Settings settings, Pacing pacing, InputStream stream) throws IOException {
        BatchDetector detector = new BatchDetector(settings, pacing);
        detector.restore(StateHeader.read(stream, settings));
        return detector;
    }

    private void restore(StateInput in) throws IOException {
        full.restore(in);
        tally.restore(in);
        full.repairs.restore(in);
        boolean samePatterns = shared.rules().restore(in);
        if (!in.isVersionOne()) {
            observed.restore(in);
        }
        if (tally.marked) {
            TraceMonitor monitor = startOwnTrace();
            monitor.restore(in);
            monitor.repairs.restore(in);
            StateInput.require(
                    monitor.state.timeline.base + monitor.state.timeline.now <= nextIndex(), "the own trace");
            shareBudget();
        }
        if (!samePatterns) {
            monitors().forEach(TraceMonitor::forgetSearches);
        }
    }
}
