package dev.shortrace.connectors.wire;

import dev.shortrace.connectors.trace.Bytes;
import dev.shortrace.connectors.trace.Limits;
import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import dev.shortrace.events.Names;

/**
 * Reads the binary batch of {@link BatchLayout} at the start of an array. Memory follows the bytes that are there,
 * never a count that they claim. {@code origin} is where the batch lies in its file, for messages.
 */
final class BatchDecoder {
    private static final boolean[] VALID_ACTIONS = new boolean[1 << Actions.BITS];

    static {
        for (int action = 0; action < VALID_ACTIONS.length; action++) {
            VALID_ACTIONS[action] = Actions.fault(action) == null;
        }
    }

    private BatchDecoder() {}

    /** Checks a header, and returns the length that it gives its batch. */
    static int length(byte[] batch, int available, long origin) throws TraceFormatException {
        if (available >= Integer.BYTES && BatchLayout.getInt(batch, 0) != BatchLayout.MAGIC) {
            throw fault(origin, "no shortrace batch starts here");
        }
        if (available > BatchLayout.VERSION_AT
                && (batch[BatchLayout.VERSION_AT] < BatchLayout.PLAIN_VERSION
                        || batch[BatchLayout.VERSION_AT] > BatchLayout.VERSION)) {
            throw fault(
                    origin,
                    "the batch has format version " + (batch[BatchLayout.VERSION_AT] & 0xFF)
                            + ", and this release reads versions 1 to " + BatchLayout.VERSION);
        }
        if (available < BatchLayout.HEADER_BYTES) {
            throw fault(origin, "truncated in the header of a batch");
        }
        long length = Integer.toUnsignedLong(BatchLayout.getInt(batch, BatchLayout.LENGTH_AT));
        if (length > Limits.RECORD_BYTES) {
            throw fault(origin, "a batch of " + length + " bytes is over the limit of " + Limits.RECORD_BYTES);
        }
        if (length < BatchLayout.HEADER_BYTES + BatchLayout.CHECKSUM_BYTES) {
            throw fault(origin, "a batch cannot be as short as " + length + " bytes");
        }
        return (int) length;
    }

    /** Adds the batch, which must be exactly {@code available} bytes long, to the empty {@code into}. */
    static void decode(byte[] batch, int available, long origin, EventBatch into) throws TraceFormatException {
        int length = length(batch, available, origin);
        if (available < length) {
            throw fault(origin, "truncated: only " + available + " of the batch's " + length + " bytes are there");
        }
        if (available > length) {
            throw fault(origin + length, "the record goes on after its batch");
        }
        int eventsEnd = length - BatchLayout.CHECKSUM_BYTES;
        if (BatchLayout.getInt(batch, eventsEnd) != BatchLayout.checksum(batch, length)) {
            throw fault(origin, "the batch is corrupt: its checksum does not match");
        }
        readHeader(batch, origin, into);
        int eventBytes = batch[BatchLayout.EVENT_BYTES_AT];
        if (eventBytes < BatchLayout.MIN_EVENT_BYTES || eventBytes > BatchLayout.MAX_EVENT_BYTES) {
            throw fault(origin + BatchLayout.EVENT_BYTES_AT, "an event takes 4 to 8 bytes, not " + (eventBytes & 0xFF));
        }
        long events = Integer.toUnsignedLong(BatchLayout.getInt(batch, BatchLayout.EVENT_COUNT_AT));
        long namesEnd = eventsEnd - events * eventBytes;
        if (namesEnd < BatchLayout.HEADER_BYTES) {
            throw fault(origin + BatchLayout.EVENT_COUNT_AT, "the batch is too short for " + events + " events");
        }
        int[] numbers = readNames(batch, (int) namesEnd, origin, into.names());
        readEvents(batch, (int) namesEnd, eventsEnd, numbers, origin, into);
    }

    private static void readHeader(byte[] batch, long origin, EventBatch into) throws TraceFormatException {
        int flags = batch[BatchLayout.FLAGS_AT];
        if ((flags & ~(BatchLayout.AFTER_GAP | BatchLayout.LAST)) != 0 || batch[BatchLayout.RESERVED_AT] != 0) {
            throw fault(origin + BatchLayout.FLAGS_AT, "the batch has flags that this release does not know");
        }
        long firstIndex = Bytes.word(batch, BatchLayout.FIRST_INDEX_AT);
        if (firstIndex < EventBatch.UNNUMBERED || firstIndex > BatchLayout.MAX_FIRST_INDEX) {
            throw fault(origin + BatchLayout.FIRST_INDEX_AT, "the event index " + firstIndex + " is out of range");
        }
        into.setFirstIndex(firstIndex);
        into.setAfterGap((flags & BatchLayout.AFTER_GAP) != 0);
        into.setLast((flags & BatchLayout.LAST) != 0);
    }

    /** Returns the number in {@code names} of each name of the batch, which may give one name twice. */
    private static int[] readNames(byte[] batch, int end, long origin, Names names) throws TraceFormatException {
        boolean ascii = Bytes.isAscii(batch, BatchLayout.HEADER_BYTES, end);
        int at = BatchLayout.HEADER_BYTES;
        long count = Integer.toUnsignedLong(BatchLayout.getInt(batch, BatchLayout.NAME_COUNT_AT));
        int[] numbers = new int[(int) Math.min(count, end - at)];
        int id = 0;
        for (; at < end; id++) {
            int start = at;
            int length = 0;
            int next = -1;
            for (int shift = 0; next < 0 && shift <= 14; shift += 7) {
                next = batch[at++];
                length |= (next & 0x7F) << shift;
            }
            if (next < 0 || length > end - at) {
                throw fault(origin + start, "name " + id + " runs past the end of the names");
            }
            if (!ascii && !Bytes.isUtf8(batch, at, at + length)) {
                throw fault(origin + start, "name " + id + " is not UTF-8");
            }
            if (id < numbers.length) {
                numbers[id] = names.intern(batch, at, at + length);
            }
            at += length;
        }
        if (id != count) {
            throw fault(origin + BatchLayout.NAME_COUNT_AT, "the count is wrong: " + id + " names follow");
        }
        return numbers;
    }

    private static void readEvents(byte[] batch, int from, int to, int[] numbers, long origin, EventBatch into)
            throws TraceFormatException {
        int eventBytes = batch[BatchLayout.EVENT_BYTES_AT];
        int actionBits = BatchLayout.actionBits(batch[BatchLayout.VERSION_AT]);
        int bits = BatchLayout.nameBits(batch[BatchLayout.VERSION_AT], eventBytes);
        int mask = (1 << bits) - 1;
        int lastName = numbers.length - 1;
        for (int at = from; at < to; at += eventBytes) {
            long event = Bytes.word(batch, at);
            long names = event >>> actionBits;
            int thread = (int) names & mask;
            int operand = (int) (names >>> bits) & mask;
            int site = (int) (names >>> (2 * bits)) & mask;
            if (((lastName - thread) | (lastName - operand) | (lastName - site)) < 0) {
                throw fault(origin + at, "the event uses a name that the batch does not have");
            }
            int action = (int) event & ((1 << actionBits) - 1);
            if (!VALID_ACTIONS[action]) {
                throw fault(origin + at, String.valueOf(Actions.fault(action)));
            }
            into.add(numbers[thread], action, numbers[operand], numbers[site]);
        }
    }

    static TraceFormatException fault(long offset, String cause) {
        return new TraceFormatException("byte " + offset, cause);
    }
}
