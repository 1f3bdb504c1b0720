package dev.shortrace.connectors.report;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Repair;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Summary;
import dev.shortrace.detectors.Witness;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Shortens a report's names and lists. What is cut shows in the report itself, as an ellipsis or a last entry that
 * counts the rest, so it survives being decoded and written again.
 */
public final class Abridger {
    /** A trace id is what ties records together, so it is kept whole up to the length of any path. */
    private static final int TRACE_CHARS = 4096;

    private static final int MAX_OCCURRENCES = 1000;

    private final int chars;
    private final int items;

    /** Keeps {@code room} characters of each name, and a quarter as many entries of each list. */
    public Abridger(int room) {
        chars = Math.max(room, 16);
        items = chars / 4;
    }

    public Report abridge(Report report) {
        String trace = PlainText.shorten(report.trace(), TRACE_CHARS);
        if (report instanceof Report.Found found) {
            return new Report.Found(trace, found.detector(), abridge(found.race()));
        } else if (report instanceof Report.Gap gap) {
            return new Report.Gap(trace, gap.expected(), gap.resumed(), name(gap.cause()));
        } else if (report instanceof Report.Rejected rejected) {
            return new Report.Rejected(trace, rejected.partition(), rejected.offset(), name(rejected.cause()));
        } else if (report instanceof Report.Progress progress) {
            return new Report.Progress(trace, progress.detector(), progress.window(), totals(progress.totals()));
        }
        Report.Finished end = (Report.Finished) report;
        String error = end.error();
        return new Report.Finished(
                trace, end.detector(), end.window(), totals(end.totals()), error == null ? null : name(error));
    }

    private Race abridge(Race race) {
        Witness witness = race.witness();
        return new Race(
                name(race.variable()),
                access(race.first()),
                access(race.second()),
                name(race.fingerprint()),
                witness == null ? null : witness(witness));
    }

    private Access access(Access access) {
        List<String> stack = new ArrayList<>();
        for (String frame : head(access.stack())) {
            stack.add(name(frame));
        }
        if (access.stack().size() > items) {
            stack.add(more(access.stack().size()));
        }
        String thread = name(access.thread());
        List<Section> locks = sections(access.locks());
        if (access.locks().size() > items) {
            locks.add(new Section(thread, more(access.locks().size()), "", -1, -1));
        }
        return new Access(
                access.index(), thread, access.op(), name(access.site()), stack, name(access.threadOrigin()), locks);
    }

    private Witness witness(Witness witness) {
        List<Witness.Progress> threads = new ArrayList<>();
        for (Witness.Progress progress : head(witness.threads())) {
            threads.add(new Witness.Progress(name(progress.thread()), progress.through()));
        }
        int omitted = witness.omittedThreads() + witness.threads().size() - threads.size();
        return new Witness(witness.from(), threads, omitted, sections(witness.sections()));
    }

    private List<Section> sections(List<Section> all) {
        List<Section> kept = new ArrayList<>();
        for (Section s : head(all)) {
            kept.add(new Section(name(s.thread()), name(s.lock()), name(s.site()), s.acquired(), s.released()));
        }
        return kept;
    }

    private Summary totals(Summary totals) {
        List<Repair> repairs = new ArrayList<>();
        for (Repair r : head(totals.repairs())) {
            repairs.add(new Repair(r.kind(), r.index(), name(r.thread()), name(r.lock()), r.count()));
        }
        return new Summary(
                totals.events(),
                totals.racyEvents(),
                totals.racyVariables(),
                totals.racySites(),
                totals.undecided(),
                totals.gaps(),
                repairs,
                totals.limits(),
                totals.spans().subList(0, Math.min(totals.spans().size(), Long.SIZE)),
                counts(totals.occurrences(), MAX_OCCURRENCES),
                totals.shadowed(),
                counts(totals.suppressed(), items),
                totals.baselined());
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

    private <T> List<T> head(List<T> list) {
        return list.subList(0, Math.min(list.size(), items));
    }

    private String more(int size) {
        return "... " + (size - items) + " more";
    }

    private String name(String name) {
        return PlainText.shorten(name, chars);
    }
}
