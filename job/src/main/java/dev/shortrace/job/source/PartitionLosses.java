package dev.shortrace.job.source;

import dev.shortrace.job.state.StateFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Counts, for each partition, the times that the job has missed records: those removed by retention, and those before
 * a late start. Text records carry no numbers, so for them this count is the only sign of a gap.
 *
 * <pre>
 * saved row, version 2   version, partition, count, resumedAt
 * saved row, version 1   version, partition, count, the next offset, resumedAt
 * </pre>
 */
final class PartitionLosses {
    private static final long NOT_RESUMED = Long.MIN_VALUE;

    /** What is known of one partition. */
    static final class Losses {
        long count;

        /** The timestamp of the first record after the latest loss. */
        private long resumedAt = NOT_RESUMED;

        void add() {
            count++;
            resumedAt = NOT_RESUMED;
        }

        /** The time from the first record after the latest loss to a record with this timestamp. */
        long millisSinceResuming(long timestamp) {
            if (resumedAt == NOT_RESUMED) {
                resumedAt = timestamp;
            }
            return timestamp - resumedAt;
        }
    }

    private final Map<Integer, Losses> byPartition = new TreeMap<>();

    Losses of(int partition) {
        return byPartition.computeIfAbsent(partition, absent -> new Losses());
    }

    /** Takes note of where reading begins. Returns whether the job has never seen the records before that offset. */
    boolean begin(int partition, long offset) {
        boolean late = offset > 0 && !byPartition.containsKey(partition);
        Losses losses = of(partition);
        if (late) {
            losses.add();
        }
        return late;
    }

    List<long[]> save() {
        List<long[]> rows = new ArrayList<>();
        long version = StateFormat.PARTITION_LOSSES.version();
        byPartition.forEach(
                (partition, known) -> rows.add(new long[] {version, partition, known.count, known.resumedAt}));
        return rows;
    }

    /** Takes the rows of all subtasks, since partitions move on rescaling, and keeps the latest of each partition. */
    void restore(Iterable<long[]> rows) throws IOException {
        for (long[] row : rows) {
            long resumedAt = StateFormat.PARTITION_LOSSES.check(row[0]) == 1 ? row[4] : row[3];
            Losses known = of((int) row[1]);
            if (row[2] > known.count || (row[2] == known.count && resumedAt > known.resumedAt)) {
                known.count = row[2];
                known.resumedAt = resumedAt;
            }
        }
    }
}
