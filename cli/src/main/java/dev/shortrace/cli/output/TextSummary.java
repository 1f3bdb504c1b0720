package dev.shortrace.cli.output;

import dev.shortrace.analysis.FindingKind;
import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.description.Description;
import dev.shortrace.analysis.description.Table;
import dev.shortrace.analysis.description.Verdict;
import dev.shortrace.analysis.description.Words;
import dev.shortrace.analysis.grouping.Bug;
import dev.shortrace.detectors.Summary;
import java.util.ArrayList;
import java.util.HashMap;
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
    private final List<Bug> bugs;
    private final TextStyle style;
    private final boolean fromAgent;

    /** {@code bugs} are those of the trace, in the order of the report. */
    TextSummary(Lines lines, Report.Finished end, List<Bug> bugs, TextStyle style, boolean fromAgent) {
        this.lines = lines;
        this.end = end;
        this.totals = end.totals();
        this.bugs = bugs;
        this.style = style;
        this.fromAgent = fromAgent;
    }

    void write() {
        lines.add("", "Summary of " + end.trace() + ": " + findings() + " in " + Words.count(totals.events(), "event"));
        Verdict verdict = Verdict.of(end);
        if (fromAgent) {
            index();
        }
        verdict.warnings().forEach(warning -> lines.wrap("  WARNING: ", warning));
        lines.wrap("  ", verdict.headline());
        verdict.losses().forEach(loss -> lines.wrap("    - ", loss));
        boolean statistics = !fromAgent || style.verbose();
        if (statistics && totals.racyEvents() > 0) {
            String about = totals.limits().estimated() ? "about " : "";
            lines.add(
                    "  ",
                    Words.count(totals.racyEvents(), "racy event") + " on " + about
                            + Words.count(totals.racyVariables(), "variable") + " at " + about
                            + Words.count(totals.racySites(), "site") + ".");
        }
        verdict.notes().forEach(note -> lines.wrap("  ", note));
        if (statistics) {
            table(Table.spans(totals, end.window()));
            table(frequent());
        }
        table(Table.keptOut(totals, Integer.MAX_VALUE));
    }

    /** The agent's findings count as bugs. Those of other traces count as the detector counted them. */
    private String findings() {
        List<String> counts = new ArrayList<>();
        boolean byBug = fromAgent && !bugs.isEmpty();
        for (FindingKind kind : FindingKind.values()) {
            long count = byBug
                    ? bugs.stream().filter(bug -> bug.kind() == kind).count()
                    : switch (kind) {
                        case RACE -> totals.occurrences().size();
                        case DEADLOCK -> totals.deadlocks().distinct();
                        case SUSPECT -> totals.suspects().distinct();
                    };
            if (count > 0) {
                boolean capped = kind == FindingKind.RACE && !byBug && count >= COUNTED_RACES;
                counts.add((capped ? "at least " : "") + Words.count(count, kind.noun()));
            } else if (kind == FindingKind.RACE) {
                boolean hidden = totals.baselined() > 0
                        || totals.suppressed().values().stream().anyMatch(hits -> hits > 0);
                counts.add(totals.racyEvents() > 0 ? "races" : hidden ? "no new race" : "no race");
            }
        }
        return Words.list(counts);
    }

    /** A live report has its entries in the order found, among the program's output, so it ends with a list of them. */
    private void index() {
        List<Bug> own = bugs.stream().filter(bug -> !bug.isInLibrary()).toList();
        if (style.live() && bugs.size() > 1) {
            own.forEach(bug -> lines.add("    ", Description.of(bug).title()));
        }
        List<Bug> inLibraries = bugs.stream().filter(Bug::isInLibrary).toList();
        if (!inLibraries.isEmpty()) {
            lines.wrap(
                    "  ",
                    "Libraries account for " + Words.counts(inLibraries) + "."
                            + (style.libraries()
                                    ? ""
                                    : " Use --libraries to see more than a line of each, or --include to trace only your own packages."));
        }
    }

    private Table frequent() {
        Map<String, String> names = new HashMap<>();
        bugs.forEach(bug -> bug.examples()
                .forEach(found -> names.put(
                        found.finding().fingerprint(), " on " + found.finding().name())));
        List<Table.Row> rows = totals.occurrences().entrySet().stream()
                .takeWhile(race -> race.getValue() > 1 && totals.occurrences().size() > 1)
                .limit(FREQUENT_RACES)
                .map(race -> Table.counted(race.getValue(), race.getKey() + names.getOrDefault(race.getKey(), "")))
                .toList();
        return new Table(List.of("Racy events", "Most frequent races"), rows);
    }

    private void table(Table table) {
        if (table.rows().isEmpty()) {
            return;
        }
        int last = table.heads().size() - 1;
        lines.add("  ", columns(table.heads().subList(0, last)) + table.heads().get(last));
        for (Table.Row row : table.rows()) {
            String bar = "#".repeat((int) Math.ceil(row.bar() * BAR));
            lines.add(
                    "  ",
                    columns(row.numbers())
                            + (bar.isEmpty() ? row.text() : pad(row.text(), "100%".length()) + "  " + bar));
        }
    }

    private static String columns(List<String> numbers) {
        StringBuilder text = new StringBuilder();
        numbers.forEach(number -> text.append(pad(" " + number, COLUMN)));
        return text + "  ";
    }

    private static String pad(String text, int width) {
        return " ".repeat(Math.max(0, width - text.length())) + text;
    }
}
