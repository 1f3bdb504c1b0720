package dev.shortrace.job.source;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive records of one trace from one partition. The shuffle and each access to state are paid once a bundle.
 *
 * @param trace the records' key, or {@link #NO_TRACE}
 * @param losses how often the job has missed records of this partition so far
 * @param nearLoss whether the records follow such a loss so closely that their trace could have begun in it
 * @param data the values, each with a newline after it, so that a run of text records is itself text. A null value
 *     takes no bytes at all
 * @param starts where each value starts in {@code data}, and then the length of {@code data}
 * @param error the error header of the end marker, if the bundle has one with it
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier between operators: never compared, and too hot to copy.
public record Bundle(
        String trace,
        int partition,
        long losses,
        boolean nearLoss,
        long[] offsets,
        byte[] data,
        int[] starts,
        @Nullable String error) {
    /** Stands for a key that is missing or too long. */
    public static final String NO_TRACE = "";

    /** A bundle of no trace and no records, whose {@code error} says that a partition lost records. */
    static Bundle ofLoss(int partition, String cause) {
        return new Builder().build(NO_TRACE, partition, 0, false, cause);
    }

    public int size() {
        return offsets.length;
    }

    public byte @Nullable [] value(int at) {
        return starts[at] == starts[at + 1] ? null : joined(at, at + 1);
    }

    /** The values from {@code from} up to, but without, {@code to}, with newlines between them. */
    public byte[] joined(int from, int to) {
        return Arrays.copyOfRange(data, starts[from], starts[to] - 1);
    }

    /** The first record from {@code from} on that is not one unindented line of ASCII, or else the size. */
    public int endOfPlainLines(int from) {
        int at = from;
        while (at < size() && isPlainLine(starts[at], starts[at + 1] - 1)) {
            at++;
        }
        return at;
    }

    private boolean isPlainLine(int start, int end) {
        if (end <= start || data[start] <= ' ' || data[start] == '#') {
            return false;
        }
        int at = start;
        while (data[at] >= ' ') {
            at++;
        }
        at += data[at] == '\r' ? 1 : 0;
        return at == end || (at == end - 1 && data[at] == '\n');
    }

    /** Gathers the records. */
    public static final class Builder {
        private final LongArrayList offsets = new LongArrayList();
        private final IntArrayList starts = IntArrayList.of(0);
        private byte[] data = new byte[0];
        private int length;

        public void add(long offset, byte @Nullable [] value) {
            if (value != null) {
                int needed = length + value.length + 1;
                if (needed > data.length) {
                    data = Arrays.copyOf(data, Math.max(needed, 2 * data.length));
                }
                System.arraycopy(value, 0, data, length, value.length);
                data[needed - 1] = '\n';
                length = needed;
            }
            offsets.add(offset);
            starts.add(length);
        }

        public Bundle build(String trace, int partition, long losses, boolean nearLoss, @Nullable String error) {
            return new Bundle(
                    trace,
                    partition,
                    losses,
                    nearLoss,
                    offsets.toLongArray(),
                    length == data.length ? data : Arrays.copyOf(data, length),
                    starts.toIntArray(),
                    error);
        }
    }
}
