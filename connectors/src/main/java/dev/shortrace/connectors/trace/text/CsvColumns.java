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

    /** Takes the row as the header if it has two or more cells, all distinct and filled. */
    void takeHeader(String raw) {
        List<String> cells = new ArrayList<>();
        String separators = raw.indexOf(',') >= 0 || raw.indexOf(';') >= 0 ? "[,;]" : "\t";
        boolean threads = true;
        for (String cell : raw.replace("\"", "").split(separators, 0)) {
            String name = Text.name(cell, 0, cell.length());
            threads &= name.startsWith("T") && Text.isNumber(name, 1);
            cells.add(name);
        }
        if (cells.size() >= 2 && !cells.contains("") && new HashSet<>(cells).size() == cells.size()) {
            headings = cells;
            headingsAreThreads = threads;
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

    /** The thread that the operand of a fork or join means. */
    String threadCalled(String operand) {
        boolean byNumber = Text.isNumber(operand, operand.startsWith("T") ? 1 : 0);
        int column = byNumber ? -1 : headings.indexOf(operand);
        return column < 0 ? operand : thread(column);
    }
}
