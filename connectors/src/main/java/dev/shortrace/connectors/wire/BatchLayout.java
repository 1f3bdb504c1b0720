package dev.shortrace.connectors.wire;

import dev.shortrace.connectors.trace.Bytes;
import dev.shortrace.events.Actions;
import java.util.zip.CRC32C;

/**
 * The binary batch. Numbers are little-endian.
 *
 * <pre>
 *  0 +---------------------------------------+
 *    | magic F8 'S' 'R' 'B'                  |  no UTF-8 text holds the byte F8
 *  4 +---------+---------+-------------+-----+
 *    | version | flags   | event bytes |  0  |  flags: 1 after a gap, 2 last
 *  8 +---------+---------+-------------+-----+
 *    | length of the whole batch             |
 * 12 +---------------------------------------+
 *    | index of the first event, 8 bytes     |  -1 if unnumbered
 * 20 +---------------------------------------+
 *    | number of names                       |
 * 24 +---------------------------------------+
 *    | number of events                      |
 * 28 +---------------------------------------+
 *    | names ...                             |  each a LEB128 length, then UTF-8
 *    +---------------------------------------+
 *    | events ...                            |  each a number of 4 to 8 bytes; from bit 0:
 *    +---------------------------------------+  action, thread, operand, site
 *    | CRC-32C of all the above              |
 *    +---------------------------------------+
 * </pre>
 *
 * An action takes 12 bits in version 2. In version 1 it takes 4, which hold an operation and no mark. The three name
 * numbers of an event share its remaining bits equally. An event and the checksum are at least eight
 * bytes together, so every event can be read as one word.
 */
final class BatchLayout {
    static final int MAGIC = 0xF8 | 'S' << 8 | 'R' << 16 | 'B' << 24;

    /** The version of a batch that has no mark and no note, so that the first release can read it. */
    static final int PLAIN_VERSION = 1;

    static final int VERSION = 2;

    static final int VERSION_AT = 4;
    static final int FLAGS_AT = 5;
    static final int EVENT_BYTES_AT = 6;
    static final int RESERVED_AT = 7;
    static final int LENGTH_AT = 8;
    static final int FIRST_INDEX_AT = 12;
    static final int NAME_COUNT_AT = 20;
    static final int EVENT_COUNT_AT = 24;
    static final int HEADER_BYTES = 28;
    static final int CHECKSUM_BYTES = 4;

    static final int AFTER_GAP = 1;
    static final int LAST = 2;

    static final int MIN_EVENT_BYTES = 4;
    static final int MAX_EVENT_BYTES = 8;

    /** Leaves room to count on from any batch without overflow. */
    static final long MAX_FIRST_INDEX = 1L << 62;

    private BatchLayout() {}

    static int actionBits(int version) {
        return version == PLAIN_VERSION ? 4 : Actions.BITS;
    }

    static int nameBits(int version, int eventBytes) {
        return (8 * eventBytes - actionBits(version)) / 3;
    }

    static long event(int thread, int action, int operand, int site, int actionBits, int nameBits) {
        return (((long) site << nameBits | operand) << nameBits | thread) << actionBits | action;
    }

    static int flags(boolean afterGap, boolean last) {
        return (afterGap ? AFTER_GAP : 0) | (last ? LAST : 0);
    }

    /** The bytes that the length of a name takes. */
    static int lengthBytes(int length) {
        return (38 - Integer.numberOfLeadingZeros(length | 1)) / 7;
    }

    /** Writes the length of a name, and returns the offset after it. */
    static int putLength(byte[] batch, int from, int length) {
        int at = from;
        int rest = length;
        for (; rest >= 0x80; rest >>>= 7) {
            batch[at++] = (byte) (rest | 0x80);
        }
        batch[at] = (byte) rest;
        return at + 1;
    }

    /** Writes the header and the checksum around the names and events. */
    static void seal(byte[] batch, int version, int flags, int eventBytes, long firstIndex, int names, int events) {
        putInt(batch, 0, MAGIC);
        batch[VERSION_AT] = (byte) version;
        batch[FLAGS_AT] = (byte) flags;
        batch[EVENT_BYTES_AT] = (byte) eventBytes;
        putInt(batch, LENGTH_AT, batch.length);
        Bytes.putWord(batch, FIRST_INDEX_AT, firstIndex);
        putInt(batch, NAME_COUNT_AT, names);
        putInt(batch, EVENT_COUNT_AT, events);
        putInt(batch, batch.length - CHECKSUM_BYTES, checksum(batch, batch.length));
    }

    /** The checksum of a batch of {@code length} bytes at the start of the array. */
    static int checksum(byte[] batch, int length) {
        CRC32C crc = new CRC32C();
        crc.update(batch, 0, length - CHECKSUM_BYTES);
        return (int) crc.getValue();
    }

    static int getInt(byte[] batch, int at) {
        return (batch[at] & 0xFF) | (batch[at + 1] & 0xFF) << 8 | (batch[at + 2] & 0xFF) << 16 | batch[at + 3] << 24;
    }

    static void putInt(byte[] batch, int at, int value) {
        for (int i = 0; i < Integer.BYTES; i++) {
            batch[at + i] = (byte) (value >>> (8 * i));
        }
    }
}
