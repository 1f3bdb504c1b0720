package dev.shortrace.connectors.trace;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Looks at byte arrays eight bytes at a time. */
public final class Bytes {
    /** Multiplying a byte by this repeats it in each byte of a word. */
    public static final long EACH = 0x0101010101010101L;

    public static final long HIGH_BITS = EACH << 7;

    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Bytes() {}

    /** The little-endian word at {@code at}. */
    public static long word(byte[] bytes, int at) {
        return (long) WORD.get(bytes, at);
    }

    public static void putWord(byte[] bytes, int at, long word) {
        WORD.set(bytes, at, word);
    }

    /** Zero if no byte of the words is equal; otherwise its lowest set bit is the high bit of the first that is. */
    public static long firstEqual(long word, long pattern) {
        long difference = word ^ pattern;
        return (difference - EACH) & ~difference & HIGH_BITS;
    }

    public static boolean isAscii(byte[] bytes, int from, int to) {
        long seen = 0;
        int at = from;
        for (; at + 8 <= to; at += 8) {
            seen |= word(bytes, at);
        }
        for (; at < to; at++) {
            seen |= bytes[at];
        }
        return (seen & HIGH_BITS) == 0;
    }

    /** Whether the range is well-formed UTF-8, by table 3-7 of the Unicode standard. Allocates nothing. */
    public static boolean isUtf8(byte[] bytes, int from, int to) {
        if (isAscii(bytes, from, to)) {
            return true;
        }
        int at = from;
        while (at < to) {
            int lead = bytes[at++] & 0xFF;
            if (lead < 0x80) {
                continue;
            }
            int end = at + (lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1);
            if (lead < 0xC2 || lead > 0xF4 || end > to) {
                return false;
            }
            int low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
            int high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
            for (; at < end; at++, low = 0x80, high = 0xBF) {
                int next = bytes[at] & 0xFF;
                if (next < low || next > high) {
                    return false;
                }
            }
        }
        return true;
    }
}
