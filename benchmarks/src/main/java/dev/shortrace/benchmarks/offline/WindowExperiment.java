package dev.shortrace.benchmarks.offline;

import static dev.shortrace.benchmarks.MarkdownTable.number;

import dev.shortrace.benchmarks.MarkdownTable;
import dev.shortrace.benchmarks.Measured;
import dev.shortrace.benchmarks.Workloads;
import dev.shortrace.detectors.Summary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The paper's experiment: what each window costs and finds under one memory budget. */
final class WindowExperiment {
    private static final long EVENTS = 50_000_000;
    private static final List<String> SETUPS =
            List.of("hb 3K", "hb 30K", "hb all", "syncp 1M", "syncp 10M", "syncp all");

    private final Bench bench;

    WindowExperiment(Bench bench) {
        this.bench = bench;
    }

    void run() throws IOException, InterruptedException {
        MarkdownTable table = new MarkdownTable(
                "50M events with --max-state 2G",
                "Trace",
                "Detector",
                "Time",
                "Peak memory",
                "Racy events",
                "Racy variables",
                "Fits");
        for (String shape : Workloads.SHAPES) {
            Path trace = bench.trace(shape, EVENTS);
            for (String setup : SETUPS) {
                String[] parts = setup.split(" ", -1);
                Measured run = Measured.run(
                        Bench.LIMIT, Bench.analyze(parts[0], parts[1], "-Xmx6g", "--max-state", "2G", trace));
                Summary summary = Bench.summary(run, EVENTS);
                table.row(
                        shape,
                        setup,
                        number(run.seconds(), 1) + " s",
                        run.megabytes(),
                        number((double) summary.racyEvents(), 0),
                        (summary.limits().estimated() ? "about " : "") + number((double) summary.racyVariables(), 0),
                        fit(summary));
            }
        }
    }

    private static String fit(Summary summary) {
        if (summary.limits().narrowings() > 0) {
            return "no: narrowed to " + number(summary.limits().narrowestWindow() / 1e6, 1) + "M";
        }
        return summary.complete() ? "yes" : "no: " + summary.undecided() + " undecided";
    }
}
