package dev.shortrace.job.source;

import org.jspecify.annotations.Nullable;

/**
 * One record of the events topic, not yet looked at, or a notice about its partition.
 *
 * @param error the record's error header
 * @param lossCause for a {@link Kind#LOSS}, what was lost and how
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier between operators: never compared, and too hot to copy.
public record EventRecord(
        Kind kind,
        byte @Nullable [] key,
        byte @Nullable [] value,
        int partition,
        long offset,
        long timestamp,
        byte @Nullable [] error,
        String lossCause) {
    /** What it stands for. */
    public enum Kind {
        DATA,
        /** The job begins, or begins again after a restore, to read the partition at {@code offset}. */
        START,
        /** The records that should have come next are gone, and the job goes on at {@code offset}. */
        LOSS
    }

    static EventRecord data(
            byte @Nullable [] key,
            byte @Nullable [] value,
            int partition,
            long offset,
            long timestamp,
            byte @Nullable [] error) {
        return new EventRecord(Kind.DATA, key, value, partition, offset, timestamp, error, "");
    }

    static EventRecord start(int partition, long offset) {
        return new EventRecord(Kind.START, null, null, partition, offset, 0, null, "");
    }

    static EventRecord loss(int partition, long offset, String cause) {
        return new EventRecord(Kind.LOSS, null, null, partition, offset, 0, null, cause);
    }
}
