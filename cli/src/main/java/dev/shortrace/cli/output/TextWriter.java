package dev.shortrace.cli.output;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.description.Description;
import dev.shortrace.analysis.description.Incidents;
import dev.shortrace.analysis.description.Words;
import dev.shortrace.analysis.grouping.Bug;
import dev.shortrace.analysis.grouping.Bugs;
import dev.shortrace.analysis.grouping.Subject;
import dev.shortrace.detectors.Finding;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * {@code --format text}: an entry for each bug, a line for each repeat of one, and a summary of each trace. {@link
 * TextStyle#live} says when an entry is written. A proved finding of a trace that is not the agent's never waits, since
 * nothing can be grouped with it.
 */
public final class TextWriter implements ReportWriter, Report.Visitor<RuntimeException> {
    /** At these bounds all that waits is written and then forgotten. A bug may then appear again, so nothing is lost. */
    private static final int MAX_REMEMBERED = 10_000;

    private static final int MAX_WAITING_CHARS = 1 << 20;

    private final OutputStream out;
    private final TextStyle style;
    private final Lines lines = new Lines();
    private final TextBlock block;
    private final Bugs bugs = new Bugs();
    private final Set<Bug> written = new HashSet<>();

    /** The bug of each key that an unfinished trace has reported. */
    private final Map<String, Map<String, Bug>> bugsByTrace = new HashMap<>();

    private final Set<String> pausedTraces = new HashSet<>();
    private final Lines waitingSummaries = new Lines();
    private int remembered;
    private boolean afterBlock = true;

    public TextWriter(OutputStream out, SourcePath sources, TextStyle style) {
        this.out = out;
        this.style = style;
        block = new TextBlock(lines, sources, style);
    }

    @Override
    public void write(Report report) throws IOException {
        report.accept(this);
        if (remembered > MAX_REMEMBERED || waitingSummaries.length() > MAX_WAITING_CHARS) {
            writeAllThatWaits();
            bugs.clear();
            written.clear();
            bugsByTrace.clear();
            pausedTraces.clear();
            remembered = 0;
        }
        if (lines.length() > 0) {
            lines.drainTo(out);
            if (afterBlock || style.live()) {
                out.flush();
            }
        }
    }

    @Override
    public void observe(Report.Progress progress) {
        bugs.ownCode().add(progress.totals());
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        try (out) {
            writeAllThatWaits();
            lines.drainTo(out);
        }
    }

    @Override
    public void found(Report.Found found) {
        Finding finding = found.finding();
        boolean fromAgent = Subject.isFromAgent(finding);
        Bugs.Added added = bugs.add(found, fromAgent ? "" : found.trace());
        Bug bug = added.bug();
        boolean repeated = bugsByTrace
                        .computeIfAbsent(found.trace(), trace -> new LinkedHashMap<>())
                        .put(finding.key(), bug)
                != null;
        remembered += repeated ? 0 : 1;
        if (added.change() == Bug.Change.NONE) {
            if (repeated) {
                line(Words.repeat(found));
            }
        } else if (style.live() || (finding.proved() && !fromAgent)) {
            announce(finding, bug, added.change());
        }
    }

    @Override
    public void gap(Report.Gap gap) {
        if (gap.trace().isEmpty()) {
            line(Incidents.describeLoss(gap));
        } else if (!gap.isPause()) {
            line("Gap in " + gap.trace() + ": " + Incidents.describe(gap));
        } else if (pausedTraces.add(gap.trace())) {
            remembered++;
            line("Gap in " + gap.trace() + ": " + Incidents.describe(gap) + "; the summary counts further such pauses");
        }
    }

    @Override
    public void rejected(Report.Rejected rejected) {
        line("Rejected input of " + rejected.trace() + ": " + Incidents.describe(rejected));
    }

    @Override
    public void progress(Report.Progress progress) {
        observe(progress);
    }

    @Override
    public void finished(Report.Finished end) {
        bugs.ownCode().add(end.totals());
        Map<String, Bug> byKey = Objects.requireNonNullElse(bugsByTrace.remove(end.trace()), Map.of());
        List<Bug> ofTrace = Bugs.ranked(new LinkedHashSet<>(byKey.values()));
        boolean fromAgent = !end.totals().notes().isEmpty()
                || ofTrace.stream()
                        .anyMatch(bug -> Subject.isFromAgent(bug.main().finding()));
        if (fromAgent && !style.live()) {
            new TextSummary(waitingSummaries, end, ofTrace, style, true).write();
            waitingSummaries.blank();
        } else {
            ofTrace.forEach(this::writeOnce);
            startBlock();
            new TextSummary(lines, end, ofTrace, style, fromAgent).write();
            lines.blank();
        }
    }

    /** A suspect gets one line now. It gets its block at the end, unless a race has replaced it by then. */
    private void announce(Finding finding, Bug bug, Bug.Change change) {
        boolean provedBefore = bug.examples().stream()
                        .filter(found -> found.finding().proved())
                        .count()
                > 1;
        if (isFolded(bug)) {
            writeOnce(bug);
        } else if (finding.proved() ? provedBefore && written.contains(bug) : change == Bug.Change.MORE) {
            if (finding.proved()) {
                line("Another race on " + finding.name() + ": " + Words.sides(finding));
            }
        } else if (finding.proved()) {
            written.remove(bug);
            writeOnce(bug);
        } else {
            line(Description.of(bug).oneLine());
        }
    }

    private void writeAllThatWaits() {
        bugs.ranked().forEach(this::writeOnce);
        if (waitingSummaries.length() > 0) {
            startBlock();
            lines.take(waitingSummaries);
        }
    }

    private void writeOnce(Bug bug) {
        if (!written.add(bug)) {
            return;
        }
        if (isFolded(bug)) {
            line(Description.of(bug).oneLine());
        } else {
            startBlock();
            block.write(Description.of(bug));
            lines.blank();
        }
    }

    private boolean isFolded(Bug bug) {
        return bug.isInLibrary() && !style.libraries();
    }

    private void startBlock() {
        if (!afterBlock) {
            lines.blank();
        }
        afterBlock = true;
    }

    private void line(String text) {
        afterBlock = false;
        lines.add("", text);
    }
}
