package dev.shortrace.job.trace;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.detectors.RefusedEventException;
import dev.shortrace.job.sink.OutputRecord;
import java.util.function.Supplier;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a detector's fault within its trace. The same record would fail the job after every restart, and hold up all
 * other traces for good. A failure of the output or of the JVM still fails the job, since a restart can mend those.
 */
final class DetectorGuard {
    private static final Logger LOGGER = LoggerFactory.getLogger(DetectorGuard.class);

    private DetectorGuard() {}

    /** Runs a step of a detector. Returns why its trace has to stop, or null if it goes on. */
    static @Nullable String attempt(String trace, Supplier<String> when, Runnable step) {
        try {
            step.run();
            return null;
        } catch (OutputFailure output) {
            throw output.failure;
        } catch (RefusedEventException refused) {
            return refused.getMessage();
        } catch (RuntimeException | StackOverflowError bug) {
            String cause = "the detector failed " + when.get();
            LOGGER.error("{}: {}", PlainText.of(trace), cause, bug);
            return cause + ": " + bug;
        }
    }

    /** Emits a record from within a step. */
    static void collect(OutputRecord record, Collector<OutputRecord> out) {
        try {
            out.collect(record);
        } catch (RuntimeException failure) {
            throw new OutputFailure(failure);
        }
    }

    private static final class OutputFailure extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final RuntimeException failure;

        OutputFailure(RuntimeException failure) {
            super(failure);
            this.failure = failure;
        }
    }
}
