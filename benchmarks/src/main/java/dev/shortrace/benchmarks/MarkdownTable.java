package dev.shortrace.benchmarks;

import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Prints a table to standard output a row at a time, so that a long run shows its results as it gets them. */
public final class MarkdownTable {
    private final int columns;

    public MarkdownTable(String title, String... headings) {
        columns = headings.length;
        System.out.println("\n### " + title + "\n");
        row(headings);
        System.out.println("|" + String.join("|", Collections.nCopies(columns, "---")) + "|");
    }

    public void row(String... cells) {
        if (cells.length != columns) {
            throw new IllegalArgumentException(List.of(cells) + " is not " + columns + " cells");
        }
        System.out.println("| " + String.join(" | ", cells) + " |");
    }

    /** A number with the given decimals and with commas between the thousands. */
    public static String number(double value, int decimals) {
        return String.format(Locale.ROOT, "%,." + decimals + "f", value);
    }
}
