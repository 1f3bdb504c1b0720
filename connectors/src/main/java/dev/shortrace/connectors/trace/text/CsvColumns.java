package dev.shortrace.connectors.trace.text;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/**
 * The threads of a CSV trace. Column i is Ti, unless a header gives every column a name of that form. Other headings
 * only serve as the operands of forks and joins.
 */
final class CsvColumns {
    private List<String> headings = List.of();
    private boolean headingsAreThreads;
    private boolean headingsAreNumbers;

    /** Takes the row as the header if it has two or more cells, all distinct and filled. */
    void takeHeader(String row) {
        String raw = withoutComment(row);
        List<String> cells = new ArrayList<>();
        String separators = raw.indexOf(',') >= 0 || raw.indexOf(';') >= 0 ? "[,;]" : "\t";
        boolean threads = true;
        boolean numbers = true;
        for (String cell : raw.replace("\"", "").split(separators, 0)) {
            String name = Text.name(cell, 0, cell.length());
            threads &= name.startsWith("T") && Text.isNumber(name, 1);
            numbers &= Text.isNumber(name, 0);
            cells.add(name);
        }
        if (cells.size() >= 2 && !cells.contains("") && new HashSet<>(cells).size() == cells.size()) {
            headings = cells;
            headingsAreThreads = threads;
            headingsAreNumbers = numbers;
        }
    }

    /** Whether a header has named the threads, so that no title can follow. */
    boolean areNamed() {
        return headingsAreThreads;
    }

    /** Whether the column lies past the header, and its usual name is another's. */
    boolean isNameless(int column) {
        return headingsAreThreads && column >= headings.size() && headings.contains("T" + column);
    }

    String thread(int column) {
        return headingsAreThreads && column < headings.size() ? headings.get(column) : "T" + column;
    }

    /** The thread that the operand of a fork or join means. A number among words may be from a title, as in "Run,2". */
    String threadCalled(String operand) {
        boolean byNumber = Text.isNumber(operand, 0) && !headingsAreNumbers;
        int column = byNumber ? -1 : headings.indexOf(operand);
        return column < 0 ? operand : thread(column);
    }

    private static String withoutComment(String raw) {
        for (int at = 1; at < raw.length(); at++) {
            if (Text.isComment(raw, at) && " \t,;".indexOf(raw.charAt(at - 1)) >= 0) {
                return raw.substring(0, at).stripTrailing();
            }
        }
        return raw;
    }
}
