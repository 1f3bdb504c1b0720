package dev.shortrace.cli.output;

import dev.shortrace.analysis.FindingKind;
import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.description.Description;
import dev.shortrace.analysis.description.Place;
import dev.shortrace.analysis.description.Verdict;
import dev.shortrace.analysis.description.Words;
import dev.shortrace.analysis.grouping.Bug;
import dev.shortrace.analysis.grouping.Bugs;
import dev.shortrace.analysis.grouping.Subject;
import dev.shortrace.detectors.Summary;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;

/**
 * Tells standard error what was found, for a report that the user does not see being written: a line for each bug as it
 * is found, if asked, and a verdict once the report is safe in its file.
 */
public final class Notices implements ReportWriter {
    private static final int MAX_COUNTED = 10_000;

    private final ReportWriter report;
    private final PrintStream err;
    private final String file;
    private final boolean live;
    private final Bugs bugs = new Bugs();
    private long events;
    private long traces;
    private long incompleteTraces;
    private boolean keptOut;
    private boolean ownSyncOnly;
    private boolean uncounted;
    private boolean closed;

    /**
     * Wraps the writer of the report.
     *
     * @param file where the report goes; empty for standard output, which needs no verdict
     * @param live whether to announce each bug
     */
    public Notices(ReportWriter report, PrintStream err, String file, boolean live) {
        this.report = report;
        this.err = err;
        this.file = file;
        this.live = live;
    }

    @Override
    public void write(Report next) throws IOException {
        report.write(next);
        next.accept(new Counter());
    }

    @Override
    public void observe(Report.Progress progress) {
        report.observe(progress);
        bugs.ownCode().add(progress.totals());
    }

    @Override
    public void flush() throws IOException {
        report.flush();
    }

    @Override
    public void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        report.close();
        if (!file.isEmpty() && (traces > 0 || bugs.size() > 0)) {
            print(verdict());
        }
    }

    private String verdict() {
        List<Bug> all = bugs.ranked();
        List<Bug> inLibraries = all.stream().filter(Bug::isInLibrary).toList();
        String found = all.isEmpty()
                ? keptOut ? "no new race" : "no race"
                : (uncounted ? "at least " : "") + Words.counts(all);
        return "found " + found + (inLibraries.isEmpty() ? "" : " (" + Words.counts(inLibraries) + " in libraries)")
                + " in " + Words.count(events, "event") + "."
                + (incompleteTraces == 0
                        ? ""
                        : " Races may be missing from " + Words.count(incompleteTraces, "trace") + ".")
                + (ownSyncOnly ? " " + Verdict.OWN_SYNC_ONLY : "") + " The report is in " + file;
    }

    /** A program that hangs may never let the report be written, so its stacks are shown at once. */
    private void announce(Bug bug) {
        Description description = Description.of(bug);
        if (bug.kind() == FindingKind.DEADLOCK
                && Subject.of(description.main().finding()).seen()) {
            err.println("shortrace: "
                    + String.join("\n", TextBlock.of(description, new SourcePath(List.of()), TextStyle.DEFAULT)));
        } else {
            print(description.oneLine());
        }
    }

    private void print(String text) {
        err.println("shortrace: " + PlainText.of(text));
    }

    private final class Counter implements Report.Visitor<RuntimeException> {
        @Override
        public void found(Report.Found found) {
            String scope = Place.namesSource(found.finding()) ? "" : found.trace();
            if (bugs.size() == MAX_COUNTED && !bugs.contains(found, scope)) {
                uncounted = true;
                return;
            }
            Bugs.Added added = bugs.add(found, scope);
            if (live && (added.change() == Bug.Change.FIRST || added.change() == Bug.Change.STRONGER)) {
                announce(added.bug());
            }
        }

        @Override
        public void gap(Report.Gap gap) {
            // The summary counts it.
        }

        @Override
        public void rejected(Report.Rejected rejected) {
            // The summary counts the gap that it leaves.
        }

        @Override
        public void progress(Report.Progress progress) {
            bugs.ownCode().add(progress.totals());
        }

        @Override
        public void finished(Report.Finished end) {
            Summary totals = end.totals();
            bugs.ownCode().add(totals);
            traces++;
            ownSyncOnly |= totals.ownSyncOnly();
            events += totals.events();
            incompleteTraces += Verdict.of(end).complete() ? 0 : 1;
            keptOut |= totals.baselined() > 0
                    || totals.suppressed().values().stream().anyMatch(hits -> hits > 0);
        }
    }
}
