package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.Bytes;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.EventBatch;
import dev.shortrace.events.Names;

/**
 * The fast path for STD: lines exactly as programs write them, read a word at a time with no allocation. It takes only
 * lines that {@link StdLine} would read the same way, and stops at any other without judging it.
 */
final class CleanLines {
    private static final int NOT_TAKEN = -1;
    private static final long NO_WORD = 1;
    private static final int RUN_BYTES = 1024;
    private static final int SLOT_BITS = 8;

    /** Sends every spelling to a slot of its own. */
    private static final long SPREAD = 0x9E3779B97F4A7C15L;

    /** A mnemonic with the parenthesis or bar after it, as a word. */
    private static final long[] SPELLINGS = new long[1 << SLOT_BITS];

    private static final byte[] CODES = new byte[1 << SLOT_BITS];
    private static final int THREAD_OPS = 1 << Op.FORK.code() | 1 << Op.JOIN.code();

    static {
        for (Op op : Op.values()) {
            spell(op, op.mnemonic() + "(");
            if (!Text.orders(op)) {
                spell(op, op.mnemonic() + "|");
            }
        }
    }

    private final CleanField threads = new CleanField(CleanField.Kind.THREAD);
    private final CleanField operands = new CleanField(CleanField.Kind.OPERAND);
    private final CleanField sites = new CleanField(CleanField.Kind.SITE);

    /** The thread of the line before. A line has the same if its first word, under the mask, is {@code threadWord}. */
    private int thread;

    private long threadMask;
    private long threadWord;
    private int threadBytes;

    /** Whether a line that starts with this byte is surely no stack line, comment or blank. */
    static boolean startsEvent(byte first) {
        return first > '#';
    }

    /** Call it whenever the batch may have been cleared. */
    void forgetNames() {
        threadMask = 0;
        threadWord = NO_WORD;
        threads.forget();
        operands.forget();
        sites.forget();
    }

    /**
     * Adds a short run of events. Short runs let the JIT compile this loop early, and keep the test for a full batch
     * out of it.
     *
     * @return false if it stopped at a line that is not clean, or that may have stack lines after it
     */
    boolean parseRun(Lines lines, EventBatch batch) {
        byte[] bytes = lines.bytes();
        int at = lines.position();
        int end = Math.min(lines.completeEnd(), at + RUN_BYTES);
        int count = 0;
        for (; at < end; count++) {
            int next = line(bytes, at, batch);
            if (next == NOT_TAKEN) {
                break;
            }
            at = next;
        }
        lines.advance(at, count);
        return at >= end;
    }

    /** Adds the line's event and returns where the next line starts. */
    private int line(byte[] bytes, int from, EventBatch batch) {
        Names names = batch.names();
        if ((Bytes.word(bytes, from) & threadMask) != threadWord && !switchThread(bytes, from, names)) {
            return NOT_TAKEN;
        }
        int at = from + threadBytes;
        long word = Bytes.word(bytes, at);
        long stops = Bytes.firstEqual(word, '(' * Bytes.EACH) | Bytes.firstEqual(word, '|' * Bytes.EACH);
        long spelling = word & (stops ^ (stops - 1));
        int slot = slot(spelling);
        if (SPELLINGS[slot] != spelling || stops == 0) {
            return NOT_TAKEN;
        }
        int code = CODES[slot];
        at += 1 + (Long.numberOfTrailingZeros(stops) >>> 3);
        int operand;
        if (bytes[at - 1] == '|') {
            operand = names.intern(bytes, at, at);
        } else {
            // A fork or join of a number is for Text.operand to interpret.
            boolean numeric = ((THREAD_OPS >>> code) & ((bytes[at] - '9' - 1) >>> 31)) != 0;
            operand = numeric ? CleanField.UNCLEAN : operands.readToBar(bytes, at, names);
            if (operand == CleanField.UNCLEAN) {
                return NOT_TAKEN;
            }
            at = operands.end();
        }
        int site = sites.readToLineEnd(bytes, at, names);
        if (site == CleanField.UNCLEAN || !startsEvent(bytes[sites.end()])) {
            return NOT_TAKEN;
        }
        batch.add(thread, code, operand, site);
        return sites.end();
    }

    private boolean switchThread(byte[] bytes, int from, Names names) {
        thread = threads.readToBar(bytes, from, names);
        threadBytes = threads.end() - from;
        boolean fits = thread != CleanField.UNCLEAN && threadBytes <= 8;
        threadMask = fits ? -1L >>> (64 - 8 * threadBytes) : 0;
        threadWord = fits ? Bytes.word(bytes, from) & threadMask : NO_WORD;
        return thread != CleanField.UNCLEAN;
    }

    private static int slot(long spelling) {
        return (int) ((spelling * SPREAD) >>> (Long.SIZE - SLOT_BITS));
    }

    private static void spell(Op op, String text) {
        long spelling = 0;
        for (int i = text.length() - 1; i >= 0; i--) {
            spelling = spelling << 8 | text.charAt(i);
        }
        if (SPELLINGS[slot(spelling)] != 0) {
            throw new AssertionError(text + " shares a slot");
        }
        SPELLINGS[slot(spelling)] = spelling;
        CODES[slot(spelling)] = (byte) op.code();
    }
}
