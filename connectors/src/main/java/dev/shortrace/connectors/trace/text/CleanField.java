package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.Bytes;
import dev.shortrace.detectors.internal.Names;

/**
 * Reads one field of clean STD lines: printable ASCII, with nothing to trim. A direct-mapped cache is keyed by the
 * field's bytes up to and with its delimiter, if these are at most 16, so a repeated name is neither checked nor
 * hashed again, and its length causes no branch.
 */
final class CleanField {
    /** In place of a name's number: the field is not clean. */
    static final int UNCLEAN = -1;

    /** Longer fields go to the tolerant parser, which enforces the limit on lines. */
    private static final int MAX_BYTES = 4096;

    private static final int ID_BITS = 20;
    private static final long BARS = '|' * Bytes.EACH;

    /** The field, by how it ends. */
    enum Kind {
        /** Ends with a bar. */
        THREAD,
        /** Ends with a parenthesis and a bar. */
        OPERAND,
        /** Ends with LF or CRLF, and may be empty. */
        SITE
    }

    private final Kind kind;
    private final long delimiters;
    private final int slotShift;

    /** Three words a slot: the key's two, then the era plus the name's number. */
    private final long[] cache;

    private long era;
    private int end;

    CleanField(Kind kind, int slotBits) {
        this.kind = kind;
        delimiters = kind == Kind.SITE ? '\n' * Bytes.EACH : BARS;
        slotShift = Long.SIZE - slotBits;
        cache = new long[3 << slotBits];
    }

    /** Empties the cache. Call it before the first read, and whenever the names may have been cleared. */
    void forget() {
        era += 1L << ID_BITS;
    }

    /** The number of the name that starts at {@code from}, or {@link #UNCLEAN}. */
    int read(byte[] bytes, int from, Names names) {
        long low = Bytes.word(bytes, from);
        long high = Bytes.word(bytes, from + 8);
        long inLow = Bytes.firstEqual(low, delimiters);
        long inHigh = Bytes.firstEqual(high, delimiters);
        int lowBits = Long.numberOfTrailingZeros(inLow);
        int reachesHigh = -(lowBits >>> 6);
        low &= inLow ^ (inLow - 1);
        high &= (inHigh ^ (inHigh - 1)) & reachesHigh;
        int slot = 3 * (int) (((low + high * 31) * 0x9E3779B97F4A7C15L) >>> slotShift);
        long id = cache[slot + 2] ^ era;
        if (((cache[slot] ^ low) | (cache[slot + 1] ^ high) | (id >>> ID_BITS)) == 0) {
            end = from + 1 + ((lowBits + (Long.numberOfTrailingZeros(inHigh) & reachesHigh)) >>> 3);
            return (int) id;
        }
        int learned = scan(bytes, from, names);
        if (learned != UNCLEAN && end - from <= 16) {
            cache[slot] = low;
            cache[slot + 1] = high;
            cache[slot + 2] = era + learned;
        }
        return learned;
    }

    /** The offset after the delimiter of the field last read. */
    int end() {
        return end;
    }

    private int scan(byte[] bytes, int from, Names names) {
        int to = stop(bytes, from);
        while (bytes[to] == ' ' && to > from && bytes[to + 1] > ')' && bytes[to + 1] != '|') {
            to = stop(bytes, to + 1);
        }
        end = to + 1;
        boolean clean;
        if (kind == Kind.SITE) {
            end += bytes[to] == '\r' ? 1 : 0;
            clean = bytes[end - 1] == '\n';
        } else if (kind == Kind.OPERAND) {
            clean = bytes[to] == '|' && bytes[--to] == ')' && to > from;
        } else {
            clean = bytes[to] == '|' && to > from;
        }
        return clean && to - from <= MAX_BYTES ? names.intern(bytes, from, to) : UNCLEAN;
    }

    /** The first bar, space, control character or byte outside ASCII. The line's end is one. */
    private static int stop(byte[] bytes, int from) {
        for (int at = from; ; at += 8) {
            long word = Bytes.word(bytes, at);
            long stops = (((word - '!' * Bytes.EACH) | word) & Bytes.HIGH_BITS) | Bytes.firstEqual(word, BARS);
            if (stops != 0) {
                return at + (Long.numberOfTrailingZeros(stops) >>> 3);
            }
        }
    }
}
