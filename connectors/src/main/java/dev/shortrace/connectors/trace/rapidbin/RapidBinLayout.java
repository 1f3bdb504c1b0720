package dev.shortrace.connectors.trace.rapidbin;

import dev.shortrace.detectors.Op;
import java.util.List;

/**
 * RapidBin. Numbers are big-endian, and the top bit of each count is unused.
 *
 * <pre>
 * header  | threads: 2 bytes | locks: 4 | variables: 4 | events: 8 |
 * event   | unused: 1 bit | site: 15 | operand: 34 | operation: 4 | thread: 10 |
 * </pre>
 */
final class RapidBinLayout {
    static final int EVENT_COUNT_AT = 10;
    static final int HEADER_BYTES = 18;

    static final int THREADS = 1 << 10;
    static final int OP_SHIFT = 10;
    static final int OP_MASK = 15;
    static final int OPERAND_SHIFT = 14;
    static final long OPERAND_MASK = (1L << 34) - 1;
    static final int SITE_SHIFT = 48;
    static final int SITES = 1 << 15;

    /** The operations, in the order of their numbers. */
    static final List<Op> OPS = List.of(
            Op.ACQUIRE, Op.RELEASE, Op.READ, Op.WRITE, Op.FORK, Op.JOIN, Op.BEGIN, Op.END, Op.REQUEST, Op.BRANCH);

    /** For each operation, the letter that names its operand, or a space if it has none. */
    static final String OPERAND_LETTERS = "LLVVTT  L ";

    private RapidBinLayout() {}
}
