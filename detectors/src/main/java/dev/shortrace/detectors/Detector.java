package dev.shortrace.detectors;

import dev.shortrace.detectors.internal.BatchDetector;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.Consumer;

/**
 * Finds the short races of one trace, in bounded memory. Give it the events in the order in which they ran, from one
 * thread at a time.
 *
 * <pre>{@code
 * Detector detector = new Detector(Settings.DEFAULT, race -> System.out.println(race.variable()));
 * detector.accept("T1", Op.WRITE, "x", "Main.java:12");
 * detector.accept("T2", Op.READ, "x", "Main.java:40");
 * }</pre>
 */
public final class Detector {
    private final BatchDetector detector;
    private final Consumer<Finding> findings;
    private final EventBatch batch = new EventBatch();

    /** A detector at the start of a trace, which passes each race to {@code races} as its second access arrives. */
    public Detector(Settings settings, Consumer<Race> races) {
        this(new BatchDetector(settings), racesOnly(races));
    }

    private Detector(BatchDetector detector, Consumer<Finding> findings) {
        this.detector = detector;
        this.findings = findings;
    }

    /** A detector at the start of a trace, which passes on deadlocks as well as races. */
    public static Detector withAllFindings(Settings settings, Consumer<Finding> findings) {
        return new Detector(new BatchDetector(settings), findings);
    }

    private static Consumer<Finding> racesOnly(Consumer<Race> races) {
        return finding -> {
            if (finding instanceof Race race) {
                races.accept(race);
            }
        };
    }

    /**
     * Goes on from what {@link #save} wrote in this or an earlier release.
     *
     * @throws IOException if the state is damaged, or was saved with another algorithm or window
     */
    public static Detector restore(Settings settings, InputStream in, Consumer<Race> races) throws IOException {
        return restoreWithAllFindings(settings, in, racesOnly(races));
    }

    /** As {@link #restore}, for a detector that passes on deadlocks as well as races. */
    public static Detector restoreWithAllFindings(Settings settings, InputStream in, Consumer<Finding> findings)
            throws IOException {
        return new Detector(BatchDetector.restore(settings, in), findings);
    }

    /**
     * Takes in the next event. Names are opaque, and threads, variables, locks and signals each have their own.
     *
     * @param operand the variable, lock, thread or signal
     * @param site where in the program the event is, with any callers on further lines; may be empty
     * @throws RefusedEventException if the event needs a repair in strict mode, or nests locks past the limit
     */
    public void accept(String thread, Op op, String operand, String site) {
        batch.clear();
        batch.add(thread, op, operand, site);
        detector.accept(batch, 0, findings);
    }

    /** Ends the trace. A thread whose last event is a {@link Op#REQUEST} now counts as waiting for that lock. */
    public void finish() {
        detector.finish(findings);
    }

    /**
     * Says that events are missing here. No race across the gap is reported, and every report stays true.
     *
     * @param missing how many, so that later indexes are right; 0 if unknown
     */
    public void gap(long missing) {
        detector.gap(detector.nextIndex() + missing);
    }

    /** The totals so far. */
    public Summary summary() {
        return detector.summary();
    }

    /** Writes the state, and leaves the stream open. */
    public void save(OutputStream out) throws IOException {
        detector.save(out);
    }
}
