package dev.shortrace.analysis.description;

import dev.shortrace.detectors.Summary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A table of a trace's summary, as the text report and the page show it. The names in it are not yet escaped.
 *
 * @param heads one for each number, and then one for the rows' text
 */
public record Table(List<String> heads, List<Row> rows) {
    /**
     * Numbers, followed by a text.
     *
     * @param bar the length of the row's bar, from 0 for none to 1
     */
    public record Row(List<String> numbers, String text, double bar) {}

    /** How many racy events each window would have found. */
    public static Table spans(Summary totals, long window) {
        List<Long> spans = totals.spans().subList(0, Math.min(totals.spans().size(), Long.SIZE - 2));
        double all = spans.stream().mapToDouble(count -> count).sum();
        long most = spans.isEmpty() ? 0 : Collections.max(spans);
        List<Row> rows = new ArrayList<>();
        long found = 0;
        for (int i = 0; i < spans.size(); i++) {
            long count = spans.get(i);
            if (count > 0) {
                found += count;
                rows.add(new Row(
                        List.of(Words.number(Math.min(2L << i, window)), Words.number(count)),
                        (int) (100.0 * found / all) + "%",
                        (double) count / most));
            }
        }
        return new Table(List.of("Span up to", "Racy events", "Found with that window"), rows);
    }

    /** What each suppression and the baseline kept out of the report, for at most {@code limit} patterns. */
    public static Table keptOut(Summary totals, int limit) {
        List<Row> rows = new ArrayList<>();
        totals.suppressed().forEach((pattern, hits) -> {
            boolean hasKind = pattern.startsWith("race_top:") || pattern.startsWith("deadlock:");
            if (rows.size() < limit) {
                rows.add(counted(hits, hasKind ? pattern : "race:" + pattern));
            }
        });
        if (totals.suppressed().size() > limit) {
            rows.add(counted(
                    totals.suppressed().values().stream()
                            .skip(limit)
                            .mapToLong(hits -> hits)
                            .sum(),
                    Words.count(totals.suppressed().size() - limit, "more pattern")));
        }
        if (totals.baselined() > 0) {
            rows.add(counted(totals.baselined(), "the baseline"));
        }
        return new Table(List.of("Events", "Kept out by"), rows);
    }

    /** A row of one number. */
    public static Row counted(long count, String text) {
        return new Row(List.of(Words.number(count)), text, 0);
    }
}
