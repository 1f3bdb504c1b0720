package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.Bytes;
import dev.shortrace.events.Names;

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
    private static final int SLOT_BITS = 11;
    private static final long BARS = '|' * Bytes.EACH;
    private static final long LINE_FEEDS = '\n' * Bytes.EACH;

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

    /** Three words a slot: the key's two, then the era plus the name's number. */
    private final long[] cache = new long[3 << SLOT_BITS];

    private long era;
    private int end;

    CleanField(Kind kind) {
        this.kind = kind;
    }

    /** Empties the cache. Call it before the first read, and whenever the names may have been cleared. */
    void forget() {
        era += 1L << ID_BITS;
    }

    /** The number of the thread or operand that starts at {@code from}, or {@link #UNCLEAN}. */
    int readToBar(byte[] bytes, int from, Names names) {
        long low = Bytes.word(bytes, from);
        long high = Bytes.word(bytes, from + 8);
        long inLow = Bytes.firstEqual(low, BARS);
        long inHigh = Bytes.firstEqual(high, BARS);
        int lowBits = Long.numberOfTrailingZeros(inLow);
        int reachesHigh = -(lowBits >>> 6);
        low &= inLow ^ (inLow - 1);
        high &= (inHigh ^ (inHigh - 1)) & reachesHigh;
        int slot = slot(low + high * 31);
        long id = cache[slot + 2] ^ era;
        if (((cache[slot] ^ low) | (cache[slot + 1] ^ high) | (id >>> ID_BITS)) != 0) {
            return cacheName(bytes, from, names, low, high, 16);
        }
        end = from + 1 + ((lowBits + (Long.numberOfTrailingZeros(inHigh) & reachesHigh)) >>> 3);
        return (int) id;
    }

    /** The same for a site. Most are short numbers, so the key is one word. */
    int readToLineEnd(byte[] bytes, int from, Names names) {
        long word = Bytes.word(bytes, from);
        long found = Bytes.firstEqual(word, LINE_FEEDS);
        word &= found ^ (found - 1);
        int slot = slot(word);
        long id = cache[slot + 2] ^ era;
        if (((cache[slot] ^ word) | (id >>> ID_BITS)) != 0) {
            return cacheName(bytes, from, names, word, 0, 8);
        }
        end = from + 1 + (Long.numberOfTrailingZeros(found) >>> 3);
        return (int) id;
    }

    /** The offset after the delimiter of the field last read. */
    int end() {
        return end;
    }

    /**
     * Checks and numbers a name that is not cached. It is one method so that it is too large for the JIT to inline:
     * three copies in the loop take longer to compile than a million lines take to read.
     */
    private int cacheName(byte[] bytes, int from, Names names, long low, long high, int keyBytes) {
        int to = from;
        while (true) {
            // Stop at a bar, space, control character or byte outside ASCII. The line's end is one.
            long word = Bytes.word(bytes, to);
            long stops = (((word - '!' * Bytes.EACH) | word) & Bytes.HIGH_BITS) | Bytes.firstEqual(word, BARS);
            to += Long.numberOfTrailingZeros(stops) >>> 3;
            if (stops != 0) {
                boolean innerSpace = bytes[to] == ' ' && to > from && bytes[to + 1] > ')' && bytes[to + 1] != '|';
                if (!innerSpace) {
                    break;
                }
                to++;
            }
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
        if (!clean || to - from > MAX_BYTES) {
            return UNCLEAN;
        }
        int id = names.intern(bytes, from, to);
        if (end - from <= keyBytes) {
            int slot = slot(low + high * 31);
            cache[slot] = low;
            cache[slot + 1] = high;
            cache[slot + 2] = era + id;
        }
        return id;
    }

    private static int slot(long key) {
        return 3 * (int) ((key * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - SLOT_BITS));
    }
}
