package dev.shortrace.connectors.report;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Repair;
import dev.shortrace.detectors.Summary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Shortens a report's names and lists until its record fits a limit. What is cut shows in the report itself, as an
 * ellipsis or as a count of the rest, so it survives being decoded and written again.
 */
public final class ReportShortener implements Report.Visitor<RuntimeException> {
    /** A trace id is what ties records together, so it is kept whole up to the length of any path. */
    private static final int TRACE_CHARS = 4096;

    private static final int MOST_CHARS = 1024;
    private static final int FEWEST_CHARS = 16;

    private final int chars;
    private final FindingShortener shortener;
    private Report result;

    /** Keeps {@code chars} characters of each name, and a quarter as many entries of each list. */
    private ReportShortener(Report report, int chars) {
        this.chars = chars;
        shortener = new FindingShortener(chars, chars / 4);
        result = report;
    }

    /** The longest shortened form whose record has at most {@code maxBytes}, or the shortest form if none has. */
    public static Report shorten(Report report, int maxBytes) {
        for (int chars = MOST_CHARS; ; chars /= 2) {
            ReportShortener attempt = new ReportShortener(report, chars);
            report.withTrace(PlainText.shorten(report.trace(), TRACE_CHARS)).accept(attempt);
            if (chars == FEWEST_CHARS || ReportJson.encodeWhole(attempt.result).length <= maxBytes) {
                return attempt.result;
            }
        }
    }

    @Override
    public void found(Report.Found found) {
        result = new Report.Found(
                found.trace(), name(found.detector()), found.finding().accept(shortener));
    }

    @Override
    public void gap(Report.Gap gap) {
        result = new Report.Gap(gap.trace(), gap.expected(), gap.resumed(), name(gap.cause()), gap.isPause());
    }

    @Override
    public void rejected(Report.Rejected rejected) {
        result = new Report.Rejected(rejected.trace(), rejected.partition(), rejected.offset(), name(rejected.cause()));
    }

    @Override
    public void progress(Report.Progress progress) {
        result = new Report.Progress(
                progress.trace(), name(progress.detector()), progress.window(), totals(progress.totals()));
    }

    @Override
    public void finished(Report.Finished end) {
        String error = end.error();
        result = new Report.Finished(
                end.trace(),
                name(end.detector()),
                end.window(),
                totals(end.totals()),
                error == null ? null : name(error),
                end.unknownLosses());
    }

    private Summary totals(Summary totals) {
        List<Repair> repairs = new ArrayList<>();
        for (Repair r : shortener.head(totals.repairs())) {
            repairs.add(new Repair(r.kind(), r.index(), name(r.thread()), name(r.lock()), r.count()));
        }
        Map<String, String> notes = new LinkedHashMap<>();
        totals.notes().forEach((key, value) -> notes.put(name(key), name(value)));
        Summary.Suspects s = totals.suspects();
        Summary.Deadlocks d = totals.deadlocks();
        Summary.Limits l = totals.limits();
        List<String> shadowed = hashes(totals.shadowedIdentities());
        List<String> shadowedSuspects = hashes(s.shadowed());
        long unlisted = l.unlistedShadowed()
                + totals.shadowedIdentities().size()
                - shadowed.size()
                + s.shadowed().size()
                - shadowedSuspects.size();
        return new Summary(
                totals.events(),
                totals.racyEvents(),
                totals.racyVariables(),
                totals.racySites(),
                totals.undecided(),
                totals.gaps(),
                repairs,
                new Summary.Limits(
                        l.historyCuts(),
                        l.narrowings(),
                        l.narrowestWindow(),
                        l.forgottenSitePairs(),
                        unlisted,
                        l.estimated(),
                        l.neededState()),
                totals.spans().subList(0, Math.min(totals.spans().size(), Long.SIZE)),
                counts(totals.occurrences(), chars),
                hashes(totals.shadowed()),
                counts(totals.suppressed(), shortener.items()),
                totals.baselined(),
                counts(totals.occurrencesByKey(), chars),
                shadowed,
                totals.confirmed(),
                new Summary.Suspects(
                        s.events(),
                        s.distinct(),
                        s.undecided(),
                        s.repairs(),
                        s.narrowings(),
                        s.narrowestWindow(),
                        counts(s.occurrences(), chars),
                        shadowedSuspects),
                new Summary.Deadlocks(
                        d.events(),
                        d.distinct(),
                        d.hung(),
                        d.undecided(),
                        d.searchesCut(),
                        counts(d.occurrences(), chars)),
                notes,
                totals.droppedNotes(),
                totals.ownSyncOnly());
    }

    /** Baselines need these, so they are cut only when cutting names and other lists once was not enough. */
    private List<String> hashes(List<String> all) {
        return chars == MOST_CHARS ? all : all.subList(0, Math.min(all.size(), chars));
    }

    private Map<String, Long> counts(Map<String, Long> all, int limit) {
        Map<String, Long> kept = new LinkedHashMap<>();
        String rest = "... " + (all.size() - limit) + " more";
        int seen = 0;
        for (Map.Entry<String, Long> entry : all.entrySet()) {
            kept.merge(seen++ < limit ? name(entry.getKey()) : rest, entry.getValue(), Long::sum);
        }
        return kept;
    }

    private String name(String name) {
        return shortener.name(name);
    }
}
