package dev.shortrace.analysis;

import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.internal.BatchDetector;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the batches of one trace into reports. {@code analyze} and the job both go through this class, which is why
 * their reports are the same.
 */
public final class TraceAnalysis {
    private final String trace;
    private final Settings settings;
    private final BatchDetector detector;

    public TraceAnalysis(String trace, Settings settings) {
        this(trace, settings, new BatchDetector(settings));
    }

    private TraceAnalysis(String trace, Settings settings, BatchDetector detector) {
        this.trace = trace;
        this.settings = settings;
        this.detector = detector;
    }

    /** Reads what {@link #save} wrote, and no further. It refuses another detector or window by name. */
    public static TraceAnalysis restore(String trace, Settings settings, InputStream in) throws IOException {
        return new TraceAnalysis(trace, settings, BatchDetector.restore(settings, in));
    }

    /**
     * Takes in a batch. Numbered events that came before are dropped, and a jump in the numbers is a gap.
     *
     * @throws dev.shortrace.detectors.RefusedEventException at an event that the detector refuses; those before it are
     *     taken in
     */
    public void accept(EventBatch batch, Consumer<Report> out) {
        long expected = nextIndex();
        long first = batch.firstIndex() == EventBatch.UNNUMBERED ? expected : batch.firstIndex();
        if (first > BatchDetector.MAX_INDEX) {
            gap("a batch is numbered from " + first + ", past the limit of 2^62", out);
            return;
        }
        if (first >= expected && batch.afterGap()) {
            gap(first, "the producer left out events", first == expected, out);
        } else if (first > expected) {
            gap(first, expected == 0 ? "the start of the trace is missing" : "events are missing", false, out);
        }
        long seen = Math.max(0, expected - first);
        if (seen < batch.size()) {
            detector.accept(batch, (int) seen, new Findings(out));
        }
    }

    /** Notes that an unknown number of events is missing here. */
    public void gap(String cause, Consumer<Report> out) {
        gap(nextIndex(), cause, false, out);
    }

    private void gap(long resumed, String cause, boolean pause, Consumer<Report> out) {
        long expected = nextIndex();
        if (detector.gap(resumed)) {
            out.accept(new Report.Gap(trace, expected, resumed, cause, pause));
        }
    }

    /** Says that the trace has reached its end, at which threads that still wait for locks may show a deadlock. */
    public void endOfEvents(Consumer<Report> out) {
        detector.finish(new Findings(out));
    }

    public Report.Progress progress() {
        return new Report.Progress(trace, settings.algorithm(), settings.window(), detector.summary());
    }

    /** The trace's last record. {@code error} says why the analysis stopped early, if it did. */
    public Report.Finished finish(@Nullable String error) {
        return new Report.Finished(trace, settings.algorithm(), settings.window(), detector.summary(), error);
    }

    public long nextIndex() {
        return detector.nextIndex();
    }

    /** The heap that the detector takes. */
    public long stateBytes() {
        return detector.stateBytes();
    }

    /** Writes the state, and leaves the stream open. */
    public void save(OutputStream out) throws IOException {
        detector.save(out);
    }

    private final class Findings implements Consumer<Finding> {
        private final Consumer<Report> out;

        Findings(Consumer<Report> out) {
            this.out = out;
        }

        @Override
        public void accept(Finding finding) {
            out.accept(new Report.Found(trace, settings.algorithm(), finding));
        }
    }
}
