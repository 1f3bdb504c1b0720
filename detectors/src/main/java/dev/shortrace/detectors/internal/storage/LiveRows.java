package dev.shortrace.detectors.internal.storage;

/** The rows of one table that a collection keeps, and the rank of each among them. */
public final class LiveRows {
    private final int shift;
    private long[] bits = {};
    private int[] ranks = {};

    /** For rows that lie at least {@code spacing} cells apart. */
    LiveRows(int spacing) {
        shift = 31 - Integer.numberOfLeadingZeros(spacing);
    }

    /** Unmarks all rows but row 0. */
    public void reset(int end) {
        bits = new long[(end >>> shift >>> 6) + 1];
        bits[0] = 1;
    }

    public void mark(int row) {
        int bit = row >>> shift;
        bits[bit >>> 6] |= 1L << bit;
    }

    public boolean has(int row) {
        int bit = row >>> shift;
        return (bits[bit >>> 6] & (1L << bit)) != 0;
    }

    /** Ends marking, and returns the number of marked rows. */
    public int seal() {
        ranks = new int[bits.length];
        int count = 0;
        for (int i = 0; i < bits.length; i++) {
            ranks[i] = count;
            count += Long.bitCount(bits[i]);
        }
        return count;
    }

    /** How many marked rows come before this one; 0 if it is not marked itself. */
    public int rank(int row) {
        int bit = row >>> shift;
        long word = bits[bit >>> 6];
        long mask = 1L << bit;
        return (word & mask) == 0 ? 0 : ranks[bit >>> 6] + Long.bitCount(word & (mask - 1));
    }

    /** Replaces every {@code step}th row of a range with its rank times {@code scale}. */
    void rankAll(int[] rows, int from, int limit, int step, int scale) {
        for (int at = from; at < limit; at += step) {
            rows[at] = rank(rows[at]) * scale;
        }
    }

    public void release() {
        bits = new long[0];
        ranks = new int[0];
    }
}
