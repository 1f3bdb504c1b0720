package dev.shortrace.cli.output;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@code --format text}: a block for each distinct race, a line for each repeat of one, and a summary of each trace. */
public final class TextWriter implements ReportWriter {
    /** A race that has dropped out of this memory gets a whole block again, so nothing is lost. */
    private static final int REMEMBERED_RACES = 10_000;

    private static final int REMEMBERED_CHARS = 100;

    /** Stands for a fingerprint, which is hexadecimal. */
    private static final String PAUSE = "pause";

    private final OutputStream out;
    private final SourcePath sources;
    private final Lines lines = new Lines();

    /** The variable of each race that has had its block, by fingerprint and trace; and the traces that have paused. */
    private final Map<String, String> shown = new LinkedHashMap<>(16, 0.75f, true);

    private boolean afterBlock = true;

    public TextWriter(OutputStream out, SourcePath sources) {
        this.out = out;
        this.sources = sources;
    }

    @Override
    public void write(Report report) throws IOException {
        if (report instanceof Report.Found found && found.asRace().isPresent()) {
            race(found);
        } else if (report instanceof Report.Finished end) {
            startBlock();
            new TextSummary(lines, end, shown).write();
        } else if (report instanceof Report.Gap gap) {
            gap(gap);
        } else if (report instanceof Report.Rejected rejected) {
            line("Rejected input of " + rejected.trace() + ": " + Incidents.describe(rejected));
        } else {
            return;
        }
        if (afterBlock) {
            lines.blank();
        }
        lines.drainTo(out);
        if (afterBlock) {
            out.flush();
        }
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    static String key(String fingerprint, String trace) {
        return fingerprint + trace;
    }

    private void gap(Report.Gap gap) {
        if (gap.trace().isEmpty()) {
            line(Incidents.describeLoss(gap));
        } else if (!gap.isPause()) {
            line("Gap in " + gap.trace() + ": " + Incidents.describe(gap));
        } else if (shown.get(key(PAUSE, gap.trace())) == null) {
            remember(key(PAUSE, gap.trace()), "");
            line("Gap in " + gap.trace() + ": " + Incidents.describe(gap) + "; the summary counts further such pauses");
        }
    }

    private void remember(String key, String variable) {
        shown.put(key, variable);
        if (shown.size() > REMEMBERED_RACES) {
            shown.remove(shown.keySet().iterator().next());
        }
    }

    private void race(Report.Found found) {
        Race race = found.asRace().orElseThrow();
        String key = key(race.fingerprint(), found.trace());
        if (shown.get(key) != null) {
            line("Race " + race.fingerprint() + " again in " + found.trace() + ": " + race.variable() + ", "
                    + brief(race.first()) + " and " + brief(race.second()));
            return;
        }
        remember(key, PlainText.shorten(race.variable(), REMEMBERED_CHARS));
        startBlock();
        lines.add("", "Data race on " + race.variable());
        access(race, race.first());
        access(race, race.second());
        Explanation.HandOver handOver = Explanation.handOver(race);
        if (handOver != null) {
            lines.add("  ", "Why this run hid it:");
            lines.wrap("    ", handOver.describe());
        }
        List<String> steps = Explanation.schedule(race);
        if (!steps.isEmpty()) {
            lines.add("  ", "Schedule that makes them meet:");
            for (int i = 0; i < steps.size(); i++) {
                lines.wrap("    " + (i + 1) + ". ", steps.get(i));
            }
        }
        lines.add(
                "  ",
                "Race " + race.fingerprint() + ", span " + Words.number(race.span()) + ", found by " + found.detector()
                        + " in " + found.trace());
    }

    private void access(Race race, Access access) {
        lines.add("  ", brief(access) + (access.locks().isEmpty() ? ", holding no lock" : ""));
        lines.add("    at ", Words.site(access.site()));
        SourcePath.Excerpt source = sources.excerpt(access.site(), race.variable(), 0);
        if (source != null) {
            lines.add("       | ", source.lines().get(0).strip());
        }
        for (String frame : access.stack()) {
            lines.add("    at ", frame);
        }
        for (Section held : access.locks()) {
            lines.add(
                    "    holding ",
                    held.lock() + (held.site().isEmpty() ? "" : ", acquired at " + Words.site(held.site())));
        }
        if (!access.threadOrigin().isEmpty()) {
            lines.add("    thread started at ", Words.site(access.threadOrigin()));
        }
    }

    private static String brief(Access access) {
        return Words.kind(access) + " by " + access.thread() + " (event " + access.index() + ")";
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
