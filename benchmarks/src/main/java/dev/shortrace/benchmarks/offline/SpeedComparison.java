package dev.shortrace.benchmarks.offline;

import static dev.shortrace.benchmarks.MarkdownTable.number;

import dev.shortrace.benchmarks.MarkdownTable;
import dev.shortrace.benchmarks.Measured;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Whole processes on the same file, taking turns so that a slow spell of the machine hits all alike. */
final class SpeedComparison {
    private static final long EVENTS = 5_000_000;
    private static final Duration PEER_SYNCP_LIMIT = Duration.ofSeconds(60);

    private final Bench bench;
    private final @Nullable String peer;
    private final int runs;
    private final SpeedPlot plot = new SpeedPlot();

    SpeedComparison(Bench bench, @Nullable String peer, int runs) {
        this.bench = bench;
        this.peer = peer;
        this.runs = runs;
    }

    /** RAPID's own predictive detector is compared only on request, since it runs into its limit on most shapes. */
    void run(boolean withPeersSyncp) throws IOException, InterruptedException {
        startUp();
        MarkdownTable table = table(EVENTS);
        for (String shape : List.of("stencil", "locks", "service")) {
            Path trace = bench.trace(shape, EVENTS);
            compare(shape, trace, trace, EVENTS, table);
            if (peer != null && withPeersSyncp) {
                Measured run = rapid(peer, "SyncPreserving", trace, PEER_SYNCP_LIMIT);
                String time = (run.status() == Measured.TIMED_OUT ? "over " : "") + number(run.seconds(), 0) + " s";
                table.row(shape, "RAPID SyncPreserving", time, "one run", run.megabytes(), "");
            }
        }
        plot.write(bench.work.resolve("performance.svg"));
    }

    void runOn(Path recording) throws IOException, InterruptedException {
        Path copy = bench.work.resolve("trace.std");
        long events = RapidCopy.write(recording, copy);
        compare("recording", recording, copy, events, table(events));
    }

    private MarkdownTable table(long events) {
        return new MarkdownTable(
                number((double) events, 0) + " events, median of " + runs,
                "Trace",
                "Tool",
                "Time",
                "Range",
                "Peak memory",
                "Against `HBEpoch`");
    }

    private void startUp() throws IOException, InterruptedException {
        Path tiny = bench.trace("locks", 100);
        List<Measured> samples = new ArrayList<>();
        for (int i = 0; i < 21; i++) {
            samples.add(ours("syncp", "1M", tiny, 100));
        }
        new MarkdownTable("Start-up, median of 21", "Trace", "Time")
                .row("100 events", number(Measured.median(samples).seconds(), 2) + " s");
    }

    private void compare(String shape, Path trace, Path forPeer, long events, MarkdownTable table)
            throws IOException, InterruptedException {
        List<Measured> theirs = new ArrayList<>();
        List<Measured> hb = new ArrayList<>();
        List<Measured> syncp = new ArrayList<>();
        for (int i = 0; i < runs; i++) {
            if (peer != null) {
                theirs.add(rapid(peer, "HBEpoch", forPeer, Bench.LIMIT));
            }
            hb.add(ours("hb", "30K", trace, events));
            syncp.add(ours("syncp", "1M", trace, events));
        }
        Map<String, List<Measured>> tools = new LinkedHashMap<>();
        tools.put("RAPID HBEpoch", theirs);
        tools.put("hb 30K", hb);
        tools.put("syncp 1M", syncp);
        tools.values().removeIf(List::isEmpty);
        tools.forEach((tool, samples) -> {
            Measured median = Measured.median(samples);
            String ratio =
                    theirs.isEmpty() ? "" : number(Measured.median(theirs).seconds() / median.seconds(), 1) + "x";
            table.row(shape, tool, number(median.seconds(), 2) + " s", range(samples), median.megabytes(), ratio);
            plot.add(shape, tool, median.seconds());
        });
    }

    private static String range(List<Measured> samples) {
        List<Double> times = samples.stream().map(Measured::seconds).sorted().toList();
        return number(times.get(0), 2) + " to " + number(times.get(times.size() - 1), 2);
    }

    private static Measured ours(String detector, String window, Path trace, long events)
            throws IOException, InterruptedException {
        Measured run = Measured.run(Bench.LIMIT, Bench.analyze(detector, window, "", trace));
        if (!Bench.summary(run, events).complete()) {
            throw new IOException("an incomplete result does not count:\n" + run.output());
        }
        return run;
    }

    private static Measured rapid(String classPath, String engine, Path trace, Duration limit)
            throws IOException, InterruptedException {
        Measured run = Measured.run(
                limit, Bench.java("-XX:MaxRAMPercentage=50", "-cp", classPath, engine, "-f", "std", "-p", trace));
        if (run.status() != 0 && (run.status() != Measured.TIMED_OUT || limit.equals(Bench.LIMIT))) {
            throw new IOException(engine + " ended with status " + run.status() + " and said:\n" + run.output());
        }
        return run;
    }
}
