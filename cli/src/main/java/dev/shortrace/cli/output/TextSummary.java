package dev.shortrace.cli.output;

import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Summary;
import java.util.List;
import java.util.Map;

/** The block that ends a trace in the text report. */
final class TextSummary {
    /** {@link Summary#occurrences()} stops at this many. */
    private static final int COUNTED_RACES = 1000;

    private static final int FREQUENT_RACES = 5;
    private static final int BAR = 24;
    private static final int COLUMN = 13;

    private final Lines lines;
    private final Report.Finished end;
    private final Summary totals;
    private final Map<String, String> variables;

    /** {@code variables} names the variable of a race, by {@link TextWriter#key}. */
    TextSummary(Lines lines, Report.Finished end, Map<String, String> variables) {
        this.lines = lines;
        this.end = end;
        this.totals = end.totals();
        this.variables = variables;
    }

    void write() {
        lines.add("", "Summary of " + end.trace() + ": " + races() + " in " + Words.count(totals.events(), "event"));
        Verdict verdict = Verdict.of(end.detector(), end.window(), totals, end.error());
        lines.add("  ", verdict.headline());
        for (String loss : verdict.losses()) {
            lines.wrap("    - ", loss);
        }
        if (totals.racyEvents() > 0) {
            String about = totals.limits().estimated() ? "about " : "";
            lines.add(
                    "  ",
                    Words.count(totals.racyEvents(), "racy event") + " on " + about
                            + Words.count(totals.racyVariables(), "variable") + " at " + about
                            + Words.count(totals.racySites(), "site") + ".");
        }
        for (String note : verdict.notes()) {
            lines.wrap("  ", note);
        }
        spans();
        frequent();
        suppressed();
    }

    private String races() {
        int distinct = totals.occurrences().size();
        if (distinct > 0) {
            return (distinct >= COUNTED_RACES ? "at least " : "") + Words.count(distinct, "race");
        }
        long hidden = totals.baselined();
        for (long hits : totals.suppressed().values()) {
            hidden += hits;
        }
        return totals.racyEvents() > 0 ? "races" : hidden > 0 ? "no new race" : "no race";
    }

    private void spans() {
        List<Long> spans = totals.spans();
        long all = 0;
        long most = 0;
        for (long count : spans) {
            all += count;
            most = Math.max(most, count);
        }
        if (most <= 0) {
            return;
        }
        lines.add("  ", right("Span up to") + right("Racy events") + "   Found with that window");
        long found = 0;
        for (int i = 0; i < Math.min(spans.size(), Long.SIZE - 2); i++) {
            long count = spans.get(i);
            if (count > 0) {
                found += count;
                String percent = (int) (100.0 * found / all) + "%";
                lines.add(
                        "  ",
                        right(Words.number(Math.min(2L << i, end.window()))) + right(Words.number(count))
                                + pad(percent, 7) + "  " + "#".repeat((int) Math.ceil((double) count / most * BAR)));
            }
        }
    }

    private void frequent() {
        int listed = 0;
        for (Map.Entry<String, Long> race : totals.occurrences().entrySet()) {
            if (race.getValue() < 2 || totals.occurrences().size() < 2 || listed == FREQUENT_RACES) {
                break;
            }
            if (listed++ == 0) {
                lines.add("  ", right("Racy events") + "  Most frequent races");
            }
            String variable = variables.get(TextWriter.key(race.getKey(), end.trace()));
            row(race.getValue(), race.getKey() + (variable == null ? "" : " on " + variable));
        }
    }

    private void suppressed() {
        if (totals.suppressed().isEmpty() && totals.baselined() == 0) {
            return;
        }
        lines.add("  ", right("Racy events") + "  Kept out by");
        for (Map.Entry<String, Long> pattern : totals.suppressed().entrySet()) {
            row(pattern.getValue(), "race:" + pattern.getKey());
        }
        if (totals.baselined() > 0) {
            row(totals.baselined(), "the baseline");
        }
    }

    private void row(long count, String text) {
        lines.add("  ", right(Words.number(count)) + "  " + text);
    }

    private static String right(String text) {
        return pad(text, COLUMN);
    }

    private static String pad(String text, int width) {
        return " ".repeat(Math.max(1, width - text.length())) + text;
    }
}
