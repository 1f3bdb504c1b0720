package dev.shortrace.connectors.report;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Summary;
import org.jspecify.annotations.Nullable;

/**
 * A record of the reports topic, and a line of {@code --format jsonl}. Records hold no time of day, so the same events
 * always give the same records.
 */
public sealed interface Report {
    String trace();

    /** The same report under another trace id. */
    default Report withTrace(String id) {
        if (this instanceof Found found) {
            return new Found(id, found.detector(), found.race());
        } else if (this instanceof Gap gap) {
            return new Gap(id, gap.expected(), gap.resumed(), gap.cause());
        } else if (this instanceof Rejected rejected) {
            return new Rejected(id, rejected.partition(), rejected.offset(), rejected.cause());
        } else if (this instanceof Progress progress) {
            return new Progress(id, progress.detector(), progress.window(), progress.totals());
        }
        Finished end = (Finished) this;
        return new Finished(id, end.detector(), end.window(), end.totals(), end.error());
    }

    /** A race; type {@code race}. */
    record Found(String trace, Algorithm detector, Race race) implements Report {}

    /**
     * Events are missing before index {@code resumed}; type {@code gap}.
     *
     * @param expected the index that should have come next. It equals {@code resumed} if the number lost is unknown
     */
    record Gap(String trace, long expected, long resumed, String cause) implements Report {
        static final String BY_PRODUCER = "the producer left out events";

        /** Whether the producer only stopped recording for a time, as the agent does between bursts. */
        public boolean isPause() {
            return expected == resumed && cause.equals(BY_PRODUCER);
        }
    }

    /** A Kafka record that could not be used and went to the dead-letter topic; type {@code rejected}. */
    record Rejected(String trace, int partition, long offset, String cause) implements Report {}

    /** The totals so far of a trace that goes on; type {@code progress}. */
    record Progress(String trace, Algorithm detector, long window, Summary totals) implements Report {}

    /**
     * A trace's last record; type {@code summary}.
     *
     * @param error why the analysis stopped before the end of the trace, if it did
     */
    record Finished(
            String trace,
            Algorithm detector,
            long window,
            Summary totals,
            @Nullable String error) implements Report {}
}
