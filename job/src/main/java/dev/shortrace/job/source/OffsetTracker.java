package dev.shortrace.job.source;

import dev.shortrace.job.state.StateFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Notices records that the job never read: those removed by retention, and those before a late start. Text records
 * carry no numbers, so for them this is the only sign of a gap.
 *
 * <p>Transactions also leave holes in a partition's offsets. A hole is a loss only if it reaches below the oldest
 * offset that the broker still has.
 */
final class OffsetTracker {
    /** Asks the broker. */
    interface OldestOffsets {
        long of(int partition) throws IOException;
    }

    /** What is known of one partition. */
    static final class Position {
        long next;
        long losses;
        /** The timestamp of the first record after the latest loss. */
        long resumedAt;
    }

    private final Map<Integer, Position> positions = new TreeMap<>();
    private final OldestOffsets oldest;

    OffsetTracker(OldestOffsets oldest) {
        this.oldest = oldest;
    }

    Position position(int partition) {
        return positions.computeIfAbsent(partition, absent -> new Position());
    }

    /** Moves past the record, and says whether records were lost just before it. */
    boolean advance(Position position, EventRecord record) throws IOException {
        long expected = position.next;
        position.next = record.offset() + 1;
        boolean lost = record.offset() != expected
                && (expected == 0 || record.offset() < expected || oldest.of(record.partition()) > expected);
        if (lost) {
            position.losses++;
            position.resumedAt = record.timestamp();
        }
        return lost;
    }

    List<long[]> save() {
        List<long[]> rows = new ArrayList<>();
        positions.forEach((partition, known) -> rows.add(new long[] {
            StateFormat.PARTITION_POSITION.version(), partition, known.losses, known.next, known.resumedAt
        }));
        return rows;
    }

    /** Takes the rows of all subtasks, since partitions move on rescaling, and keeps the latest of each partition. */
    void restore(Iterable<long[]> rows) throws IOException {
        for (long[] row : rows) {
            StateFormat.PARTITION_POSITION.check(row[0]);
            Position known = position((int) row[1]);
            if (row[2] > known.losses || (row[2] == known.losses && row[3] > known.next)) {
                known.losses = row[2];
                known.next = row[3];
                known.resumedAt = row[4];
            }
        }
    }
}
