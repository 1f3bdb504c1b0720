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

    /** A race; type {@code race}. */
    record Found(String trace, Algorithm detector, Race race) implements Report {}

    /**
     * Events are missing before index {@code resumed}; type {@code gap}.
     *
     * @param expected the index that should have come next. It equals {@code resumed} if the number lost is unknown
     */
    record Gap(String trace, long expected, long resumed, String cause) implements Report {}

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
