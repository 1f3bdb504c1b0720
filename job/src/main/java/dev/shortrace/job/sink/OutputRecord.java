package dev.shortrace.job.sink;

import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.report.ReportJson;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A record for the reports topic or, if it has a {@code cause}, for the dead-letter topic.
 *
 * @param partition where a dead letter came from, with {@code offset}
 * @param size the length that a dead letter's value had, or -1 if it was null
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier between operators: never compared, and too hot to copy.
public record OutputRecord(
        String trace, byte @Nullable [] value, @Nullable String cause, int partition, long offset, int size) {
    /** A dead letter keeps this much of a value, which leaves room for its headers under Kafka's default limit. */
    static final int MAX_DEAD_BYTES = 1_000_000;

    public static OutputRecord report(Report report) {
        return new OutputRecord(report.trace(), ReportJson.encode(report), null, 0, 0, 0);
    }

    public static OutputRecord deadLetter(
            String trace, byte @Nullable [] value, String cause, int partition, long offset) {
        if (value == null) {
            return new OutputRecord(trace, null, cause, partition, offset, -1);
        }
        byte[] kept = value.length > MAX_DEAD_BYTES ? Arrays.copyOf(value, MAX_DEAD_BYTES) : value;
        return new OutputRecord(trace, kept, cause, partition, offset, value.length);
    }
}
