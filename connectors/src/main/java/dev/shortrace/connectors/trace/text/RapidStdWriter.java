package dev.shortrace.connectors.trace.text;

import dev.shortrace.detectors.Op;
import java.io.IOException;
import java.io.OutputStream;

/** Writes the part of STD that RAPID reads. On a line outside it, RAPID repeats the event before. */
final class RapidStdWriter extends TextWriter {
    private static final String RESERVED = "|#\uFEFF";

    RapidStdWriter(OutputStream out) {
        super("RAPID's STD", out);
    }

    @Override
    protected void event(String thread, Op op, String operand, String site) throws IOException {
        if (op == Op.VOLATILE_READ || op == Op.VOLATILE_WRITE) {
            throw refusal("the operation " + op.mnemonic());
        }
        if (!Text.operand(thread, op, operand).equals(operand)) {
            throw refusal("a " + op.mnemonic() + " of thread " + operand + " by " + thread);
        }
        // RAPID parses dummy, but then stops at it.
        boolean known = Text.orders(op) || op == Op.BEGIN || op == Op.END;
        lose(Loss.IGNORED_KINDS, !known);
        String action = (known ? op : Op.END).mnemonic();
        if (Text.orders(op) || !operand.isEmpty()) {
            action += "(" + escape(operand, RESERVED) + ")";
        }
        String place = firstLine(site);
        line(escape(thread, RESERVED) + "|" + action + "|" + (place.isEmpty() ? "" : escape(place, RESERVED)));
    }
}
