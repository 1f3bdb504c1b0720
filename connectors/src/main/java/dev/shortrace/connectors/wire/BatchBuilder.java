package dev.shortrace.connectors.wire;

import dev.shortrace.connectors.trace.Bytes;
import dev.shortrace.events.Actions;
import java.util.Arrays;

/**
 * Writes the binary batch of {@link BatchLayout} as its events come, for a producer that knows which names it has given
 * already and so needs no table of them. Between two calls of {@link #isFull} it has room for four events and eight
 * names, three of them long. One thread at a time.
 */
public final class BatchBuilder {
    /** The names of a batch are numbered below this. */
    public static final int MOST_NAMES = 1 << 14;

    /** The longest text that {@link #start} keeps. It holds any Java class and field. */
    static final int LONGEST_TEXT = 128 << 10;

    private static final int EVENT_BYTES = 7;
    private static final int NAME_BITS = BatchLayout.nameBits(BatchLayout.VERSION, EVENT_BYTES);

    /** These two keep an ordinary batch below half of G1's smallest region, from which it would be humongous. */
    private static final int MOST_EVENTS = 28 << 10;

    private static final int NAME_BYTES = 288 << 10;

    /** Room for the numbers that end a name, and for a word to be written at its last byte. */
    private static final int SLACK = 128;

    private static final long EIGHT_DIGITS = 100_000_000;

    private final byte[] events = new byte[MOST_EVENTS * EVENT_BYTES + SLACK];
    private int size;

    /** Each name after its length. The one that is being written has one byte for its length, at {@link #open}. */
    private byte[] names = new byte[NAME_BYTES + SLACK];

    private int open;
    private int end;
    private int nameCount;

    public int size() {
        return size;
    }

    public boolean isFull() {
        return size >= MOST_EVENTS || end >= NAME_BYTES || nameCount >= MOST_NAMES - 8;
    }

    /** Adds an event from one of the {@link Actions} and the numbers of three names. */
    public void add(int thread, int action, int operand, int site) {
        Bytes.putWord(
                events,
                size++ * EVENT_BYTES,
                BatchLayout.event(thread, action, operand, site, Actions.BITS, NAME_BITS));
    }

    /** Starts a name with this text. One that is too long is cut between two characters. */
    public BatchBuilder start(byte[] utf8) {
        int length = Math.min(utf8.length, LONGEST_TEXT);
        while (length < utf8.length && (utf8[length] & 0xC0) == 0x80) {
            length--;
        }
        if (end + length + SLACK > names.length) {
            names = Arrays.copyOf(names, end + length + NAME_BYTES / 8);
        }
        open = end++;
        System.arraycopy(utf8, 0, names, end, length);
        end += length;
        return this;
    }

    /** Adds to the name, which takes 16 such characters and two numbers at most. */
    public BatchBuilder append(char ascii) {
        names[end++] = (byte) ascii;
        return this;
    }

    /** Adds a number that is not negative. */
    public BatchBuilder append(long number) {
        if (number >= EIGHT_DIGITS) {
            append(number / EIGHT_DIGITS);
            appendDigits(digits(number % EIGHT_DIGITS), 0);
        } else {
            long digits = digits(number);
            appendDigits(digits, Long.numberOfTrailingZeros(digits | 1L << 56) >> 3);
        }
        return this;
    }

    /** Ends the name, and returns its number. */
    public int name() {
        int length = end - open - 1;
        if (length >= 0x80) {
            int more = BatchLayout.lengthBytes(length) - 1;
            System.arraycopy(names, open + 1, names, open + 1 + more, length);
            end += more;
        }
        BatchLayout.putLength(names, open, length);
        return nameCount++;
    }

    /** Returns the batch as one record, and starts the next with no names. */
    public byte[] build(long firstIndex, boolean afterGap) {
        byte[] out = new byte[BatchLayout.HEADER_BYTES + end + size * EVENT_BYTES + BatchLayout.CHECKSUM_BYTES];
        System.arraycopy(names, 0, out, BatchLayout.HEADER_BYTES, end);
        System.arraycopy(events, 0, out, BatchLayout.HEADER_BYTES + end, size * EVENT_BYTES);
        BatchLayout.seal(
                out, BatchLayout.VERSION, BatchLayout.flags(afterGap, false), EVENT_BYTES, firstIndex, nameCount, size);
        size = 0;
        end = 0;
        nameCount = 0;
        return out;
    }

    private void appendDigits(long digits, int skipped) {
        Bytes.putWord(names, end, (digits | ('0' * Bytes.EACH)) >>> (8 * skipped));
        end += 8 - skipped;
    }

    /** Eight decimal digits, the first in the lowest byte. Each step divides all parts of the word at once. */
    private static long digits(long number) {
        long fours = number / 10_000 | (number % 10_000) << 32;
        long hundreds = ((fours * 10_486) >>> 20) & 0x0000007F0000007FL;
        long twos = hundreds | (fours - 100 * hundreds) << 16;
        long tens = ((twos * 103) >>> 10) & 0x000F000F000F000FL;
        return tens | (twos - 10 * tens) << 8;
    }
}
