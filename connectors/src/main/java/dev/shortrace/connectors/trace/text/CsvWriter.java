package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.Numbering;
import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.detectors.Op;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Writes RAPID's CSV. A row ends at the highest column so far, since later threads are not yet known. */
final class CsvWriter extends TextWriter {
    private static final int COLUMNS = 1 << 14;
    private static final String RESERVED = ",;\"";
    private static final String LONE_SIGNAL = "a vr or vw, but for a vr and then a vw of the same thread and signal";

    private record Signal(String thread, String name) {}

    private final Numbering threads = new Numbering("T", COLUMNS);

    /** The first half of a sync. */
    private @Nullable Signal reading;

    CsvWriter(OutputStream out) {
        super("CSV", out);
    }

    @Override
    protected void event(String thread, Op op, String operand, String site) throws IOException {
        Signal written = op == Op.VOLATILE_WRITE ? new Signal(thread, operand) : null;
        if (reading == null ? written != null : !reading.equals(written)) {
            throw refusal(LONE_SIGNAL);
        }
        lose(Loss.SITES, !site.isEmpty());
        reading = op == Op.VOLATILE_READ ? new Signal(thread, operand) : null;
        if (reading != null) {
            return;
        }
        int column = column(thread);
        String argument = Text.namesThread(op)
                ? "T" + column(operand)
                : operand.isEmpty() && !Text.orders(op) ? "" : escape(operand, RESERVED);
        line(",".repeat(column) + word(op) + "(" + argument + ")" + ",".repeat(threads.bound() - 1 - column));
        lose(Loss.NAMES, threads.renamed());
    }

    @Override
    public void close() throws IOException {
        super.close();
        if (reading != null) {
            throw refusal(LONE_SIGNAL);
        }
    }

    /** RAPID passes over the rows of the kinds that order nothing, as long as they are not spelled enter and exit. */
    private static String word(Op op) {
        return op == Op.FORK ? "start" : op == Op.VOLATILE_WRITE ? "sync" : op.mnemonic();
    }

    private int column(String thread) throws TraceFormatException {
        int column = threads.of(thread);
        if (column == Numbering.FULL) {
            throw refusal("more than " + COLUMNS + " threads");
        }
        return column;
    }
}
