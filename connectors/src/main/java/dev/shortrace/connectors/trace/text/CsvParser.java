package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.Limits;
import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.EventBatch;
import java.util.function.Consumer;

/**
 * RAPID's CSV: a column for each thread, and one event in each row. The cells before it are empty, so its column is
 * the number of separators before it, and no dialect has to be guessed. Later cells may hold notes.
 */
final class CsvParser implements LineParser {
    private final Preamble preamble;
    private final CsvColumns columns = new CsvColumns();

    CsvParser(Consumer<String> notes) {
        preamble = new Preamble(notes);
    }

    /** Whether the line is a row with a known operation. */
    static boolean recognizes(String raw) {
        int start = skipEmptyCells(raw, 0);
        int end = Text.skipLetters(raw, start);
        int open = Text.skipSpaces(raw, end);
        return Text.csvOp(raw.substring(start, end)) != null && Text.at(raw, open) == '(' && closing(raw, open) >= 0;
    }

    static boolean isEmptyRow(String raw) {
        return endsRow(raw, 0);
    }

    @Override
    public boolean parse(Lines lines, EventBatch batch) throws TraceFormatException {
        while (lines.hasNext() && !Limits.isFull(batch)) {
            String raw = lines.nextText();
            if (!isEmptyRow(raw)) {
                parseRow(raw, skipEmptyCells(raw, 0), lines, batch);
            }
        }
        return lines.hasNext();
    }

    @Override
    public void finish() throws TraceFormatException {
        preamble.finish();
    }

    private void parseRow(String raw, int start, Lines lines, EventBatch batch) throws TraceFormatException {
        int wordEnd = Text.skipLetters(raw, start);
        String word = raw.substring(start, wordEnd);
        Op op = Text.csvOp(word);
        int open = Text.skipSpaces(raw, wordEnd);
        boolean hasOperand = Text.at(raw, open) == '(';
        int end = hasOperand ? closing(raw, open) + 1 : wordEnd;
        if (op == null || end == 0 || !endsCell(raw, end)) {
            if (open == wordEnd && hasOperand && endsRow(raw, end)) {
                throw lines.fault("unknown operation " + Text.quote(word));
            }
            skipHeading(raw, lines);
            return;
        }
        if (!endsRow(raw, end) && Text.holdsCall(raw, end)) {
            throw lines.fault("more than one event in the row");
        }
        String operand = hasOperand ? Text.name(raw, open + 1, end - 1) : "";
        if (operand.isEmpty() && Text.orders(op)) {
            throw lines.fault("'" + word + "' needs an operand, as in " + word + "(x)");
        }
        if (count(raw, 0, start, "\"") % 2 == 1) {
            operand = operand.replace("\"\"", "\"");
        }
        int column = column(raw, start, end);
        if (columns.isNameless(column)) {
            throw lines.fault("the header names no thread for this column");
        }
        String thread = columns.thread(column);
        operand = Text.namesThread(op) ? columns.threadCalled(operand) : operand;
        batch.add(thread, op, Text.operand(thread, op, operand), "");
        if (word.equalsIgnoreCase(Text.SYNC)) {
            batch.add(thread, Op.VOLATILE_WRITE, operand, "");
        }
        preamble.end();
    }

    private void skipHeading(String raw, Lines lines) throws TraceFormatException {
        String cause = "expected op(operand) in one cell, found " + Text.quote(Text.decode(raw));
        if (!preamble.admits(raw) || columns.areNamed()) {
            throw lines.fault(cause);
        }
        columns.takeHeader(raw);
        if (columns.areNamed()) {
            preamble.skipHeader(lines, cause);
        } else {
            preamble.skipTitle(lines, cause);
        }
    }

    /** Tabs separate cells only in a row that has no commas or semicolons to do so. */
    private static int column(String raw, int start, int end) {
        int before = count(raw, 0, start, ",;");
        return before + count(raw, end, skipEmptyCells(raw, end), ",;") > 0 ? before : count(raw, 0, start, "\t");
    }

    private static int closing(String raw, int open) {
        int close = raw.indexOf(')', open);
        while (close >= 0 && !endsCell(raw, close + 1)) {
            close = raw.indexOf(')', close + 1);
        }
        return close;
    }

    private static boolean endsCell(String raw, int from) {
        int next = skipEmptyCells(raw, from);
        return next == raw.length() || count(raw, from, next, ",;\t") > 0 || (next > from && raw.charAt(next) == '#');
    }

    private static boolean endsRow(String raw, int from) {
        int next = skipEmptyCells(raw, from);
        return next == raw.length() || raw.charAt(next) == '#';
    }

    private static int skipEmptyCells(String raw, int from) {
        int at = Text.skipSpaces(raw, from);
        while (",;\"".indexOf(Text.at(raw, at)) >= 0) {
            at = Text.skipSpaces(raw, at + 1);
        }
        return at;
    }

    private static int count(String raw, int from, int to, String wanted) {
        int count = 0;
        for (int at = from; at < to; at++) {
            count += wanted.indexOf(raw.charAt(at)) >= 0 ? 1 : 0;
        }
        return count;
    }
}
