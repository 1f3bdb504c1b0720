package dev.shortrace.connectors.trace.rapidbin;

import dev.shortrace.connectors.trace.Bytes;
import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.events.EventBatch;
import dev.shortrace.events.Names;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Reads {@link RapidBinLayout}, naming threads T0, locks L0 and variables V0 after their numbers. */
public final class RapidBinReader implements TraceReader {
    /** How many bytes {@link #recognizes} needs. */
    public static final int HEAD_BYTES = RapidBinLayout.EVENT_COUNT_AT + 3;

    private static final int CACHE_BITS = 11;
    private static final char NO_LETTER = '-';
    private static final int DIGITS_END = 16;

    private final InputStream in;
    private final byte[] buffer = new byte[EventBatch.TARGET_SIZE * Long.BYTES];
    private final byte[] spelling = new byte[DIGITS_END + Long.BYTES];
    private final long[] cachedKeys = new long[1 << CACHE_BITS];
    private final int[] cachedIds = new int[1 << CACHE_BITS];
    private int filled;
    private long declared = -1;
    private long index;

    public RapidBinReader(InputStream in) {
        this.in = in;
    }

    /** Whether input could be RapidBin by its first byte. Text cannot, unless it is UTF-16 or UTF-32. */
    public static boolean mayStartWith(byte first) {
        return (first & 0x7F) <= RapidBinLayout.THREADS >> 8;
    }

    /** There is no magic number, but the count of events starts with three zero bytes where no text has them. */
    public static boolean recognizes(byte[] head) {
        int at = RapidBinLayout.EVENT_COUNT_AT;
        return head.length >= HEAD_BYTES
                && mayStartWith(head[0])
                && ((head[at] & 0x7F) | head[at + 1] | head[at + 2]) == 0;
    }

    @Override
    public boolean read(EventBatch batch) throws IOException {
        batch.clear();
        if (declared < 0) {
            readHeader();
        }
        if (index == declared) {
            if (filled > 0 || in.read() >= 0) {
                throw fault("the file goes on after the " + declared + " events that its RapidBin header declares");
            }
            return false;
        }
        while (filled < Long.BYTES) {
            int count = in.read(buffer, filled, buffer.length - filled);
            if (count < 0) {
                throw fault("truncated: the header declares " + declared + " events, and " + index + " are there");
            }
            filled += count;
        }
        Arrays.fill(cachedKeys, 0);
        int count = (int) Math.min(filled / Long.BYTES, declared - index);
        int used = 0;
        while (batch.size() < count && add(Long.reverseBytes(Bytes.word(buffer, used)), batch)) {
            used += Long.BYTES;
        }
        if (used == 0) {
            long event = Long.reverseBytes(Bytes.word(buffer, 0));
            throw fault("unknown operation " + opNumber(event) + " in event " + index);
        }
        index += batch.size();
        filled -= used;
        System.arraycopy(buffer, used, buffer, 0, filled);
        return true;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private void readHeader() throws IOException {
        int count = in.readNBytes(buffer, 0, RapidBinLayout.HEADER_BYTES);
        if (count < RapidBinLayout.HEADER_BYTES) {
            throw new TraceFormatException("byte " + count, "truncated in the RapidBin header");
        }
        if (!recognizes(buffer)) {
            throw new TraceFormatException("byte 0", "not a trace: this is no RapidBin header");
        }
        declared = Long.reverseBytes(Bytes.word(buffer, RapidBinLayout.EVENT_COUNT_AT)) & Long.MAX_VALUE;
    }

    private boolean add(long event, EventBatch batch) {
        int op = opNumber(event);
        if (op >= RapidBinLayout.OPERAND_LETTERS.length()) {
            return false;
        }
        Names names = batch.names();
        char letter = RapidBinLayout.OPERAND_LETTERS.charAt(op);
        long operand = (event >>> RapidBinLayout.OPERAND_SHIFT) & RapidBinLayout.OPERAND_MASK;
        batch.add(
                name('T', event & (RapidBinLayout.THREADS - 1), names),
                RapidBinLayout.OPS.get(op).code(),
                letter == ' ' ? names.intern(spelling, 0, 0) : name(letter, operand, names),
                name(NO_LETTER, (event >>> RapidBinLayout.SITE_SHIFT) & (RapidBinLayout.SITES - 1), names));
        return true;
    }

    private int name(char letter, long number, Names names) {
        long key = number << 8 | letter;
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - CACHE_BITS));
        if (cachedKeys[slot] != key) {
            cachedKeys[slot] = key;
            cachedIds[slot] = spell(letter, number, names);
        }
        return cachedIds[slot];
    }

    private int spell(char letter, long number, Names names) {
        int at = DIGITS_END;
        long rest = number;
        do {
            spelling[--at] = (byte) ('0' + rest % 10);
            rest /= 10;
        } while (rest > 0);
        if (letter != NO_LETTER) {
            spelling[--at] = (byte) letter;
        }
        return names.intern(spelling, at, DIGITS_END);
    }

    private static int opNumber(long event) {
        return (int) (event >>> RapidBinLayout.OP_SHIFT) & RapidBinLayout.OP_MASK;
    }

    private TraceFormatException fault(String cause) {
        return new TraceFormatException("byte " + (RapidBinLayout.HEADER_BYTES + index * Long.BYTES), cause);
    }
}
