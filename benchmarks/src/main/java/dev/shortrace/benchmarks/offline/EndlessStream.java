package dev.shortrace.benchmarks.offline;

import static dev.shortrace.benchmarks.MarkdownTable.number;

import dev.shortrace.benchmarks.MarkdownTable;
import dev.shortrace.benchmarks.Measured;
import dev.shortrace.benchmarks.Workloads;
import dev.shortrace.detectors.Summary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** 100M events from a pipe under a small heap: once through {@code analyze}, and once through {@link StreamProbe}. */
final class EndlessStream {
    private record Setup(String detector, String window, String heap) {}

    private static final long EVENTS = 100_000_000;
    private static final List<Setup> SETUPS =
            List.of(new Setup("hb", "30K", "-Xmx64m"), new Setup("syncp", "1M", "-Xmx768m"));

    private final Bench bench;

    EndlessStream(Bench bench) {
        this.bench = bench;
    }

    void run() throws IOException, InterruptedException {
        MarkdownTable table = new MarkdownTable(
                "100M events from a pipe",
                "Trace",
                "Detector",
                "Time",
                "Undecided",
                "Complete",
                "ns/event at 10M",
                "at 100M",
                "Retained MB at 10M",
                "at 100M");
        for (String shape : Workloads.SHAPES) {
            Path trace = bench.trace(shape, EVENTS);
            for (Setup setup : SETUPS) {
                Measured run = Measured.run(
                        Bench.LIMIT, cat(trace), Bench.analyze(setup.detector, setup.window, setup.heap, "-"));
                Summary summary = Bench.summary(run, EVENTS);
                List<String> marks = probe(trace, setup);
                String[] early = marks.get(0).split(" ", -1);
                String[] late = marks.get(marks.size() - 1).split(" ", -1);
                table.row(
                        shape,
                        setup.detector + " " + setup.window,
                        number(run.seconds(), 1) + " s",
                        Long.toString(summary.undecided()),
                        summary.complete() ? "yes" : "no",
                        early[0],
                        late[0],
                        early[1],
                        late[1]);
            }
        }
    }

    private static List<String> probe(Path trace, Setup setup) throws IOException, InterruptedException {
        ProcessBuilder probe = Bench.java(
                setup.heap,
                "-XX:+UseSerialGC",
                "-XX:+UseTransparentHugePages",
                "-XX:MarkSweepAlwaysCompactCount=1",
                "-cp",
                System.getProperty("java.class.path"),
                StreamProbe.class.getName(),
                "--detector=" + setup.detector,
                "--window=" + setup.window);
        Measured run = Measured.run(Bench.LIMIT, cat(trace), probe);
        if (run.status() != 0) {
            throw new IOException("the probe failed:\n" + run.output());
        }
        return run.output().lines().toList();
    }

    private static ProcessBuilder cat(Path trace) {
        return new ProcessBuilder("cat", trace.toString());
    }
}
