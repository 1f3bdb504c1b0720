package dev.shortrace.job.source;

import org.jspecify.annotations.Nullable;

/**
 * Consecutive records of one trace from one partition. The shuffle and each access to state are paid once a bundle.
 *
 * @param trace the records' key, or {@link #NO_TRACE}
 * @param losses how often the job has missed records of this partition so far
 * @param nearLoss whether the records follow such a loss so closely that their trace could have begun in it
 * @param values the records' values; an element is null if the value was
 * @param error the error header of the end marker, if the bundle has one with it
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier between operators: never compared, and too hot to copy.
public record Bundle(
        String trace,
        int partition,
        long losses,
        boolean nearLoss,
        long[] offsets,
        byte[][] values,
        @Nullable String error) {
    /** Stands for a key that is missing or too long. */
    public static final String NO_TRACE = "";

    /** A bundle of no trace and no records, whose {@code error} says that a partition lost records. */
    static Bundle ofLoss(int partition, String cause) {
        return new Bundle(NO_TRACE, partition, 0, false, new long[0], new byte[0][], cause);
    }
}
