package dev.shortrace.job.trace;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.detectors.Settings;
import dev.shortrace.events.EventBatch;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A trace's detector on the heap, and the steps it has taken since it was last saved. Once the log has outgrown the
 * detector, a snapshot is the cheaper thing to save, and steps are no longer kept. So a checkpoint costs the lesser of
 * the input and the state, and a trace that begins and ends between two checkpoints never touches RocksDB.
 */
final class LiveTrace {
    /** A record's value, or a gap's cause in UTF-8. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
    record Step(boolean isGap, byte[] bytes) {}

    private static final long SHORTEST_LOG = 64 << 10;
    private static final int STEP_OVERHEAD = 48;

    private final TraceAnalysis analysis;
    private final Settings settings;
    private List<Step> unsaved = new ArrayList<>();
    private long unsavedBytes;
    private long savedLogBytes;
    private boolean needsSnapshot;
    private long weight;

    LiveTrace(TraceAnalysis analysis, Settings settings, long savedLogBytes) {
        this.analysis = analysis;
        this.settings = settings;
        this.savedLogBytes = savedLogBytes;
    }

    /** {@code batch} is {@code value}, decoded. */
    void accept(byte[] value, EventBatch batch, Consumer<Report> out) {
        analysis.accept(batch, out);
        log(false, value);
    }

    void gap(String cause, Consumer<Report> out) {
        analysis.gap(cause, out);
        log(true, cause.getBytes(StandardCharsets.UTF_8));
    }

    /** For reading and finishing. Events and gaps go through this class, or a restore would miss them. */
    TraceAnalysis analysis() {
        return analysis;
    }

    Settings settings() {
        return settings;
    }

    List<Step> unsaved() {
        return unsaved;
    }

    long unsavedBytes() {
        return unsavedBytes;
    }

    boolean needsSnapshot() {
        return needsSnapshot;
    }

    void saved(long logBytes) {
        savedLogBytes = logBytes;
        needsSnapshot = false;
        dropSteps();
    }

    /** The heap that the trace took when it was last weighed. */
    long weight() {
        return weight;
    }

    /** Chooses between log and snapshot, and returns how much the {@link #weight} has changed. */
    long reweigh() {
        long state = analysis.stateBytes();
        if (!needsSnapshot && unsavedBytes > 0 && savedLogBytes + unsavedBytes > Math.max(state, SHORTEST_LOG)) {
            needsSnapshot = true;
            dropSteps();
        }
        long change = state + unsavedBytes - weight;
        weight += change;
        return change;
    }

    private void log(boolean isGap, byte[] bytes) {
        if (!needsSnapshot) {
            unsaved.add(new Step(isGap, bytes));
            unsavedBytes += STEP_OVERHEAD + bytes.length;
        }
    }

    private void dropSteps() {
        unsaved = new ArrayList<>();
        unsavedBytes = 0;
    }
}
