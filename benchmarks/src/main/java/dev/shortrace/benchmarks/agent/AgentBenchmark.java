package dev.shortrace.benchmarks.agent;

import static dev.shortrace.benchmarks.MarkdownTable.number;

import dev.shortrace.benchmarks.MarkdownTable;
import dev.shortrace.benchmarks.Measured;
import dev.shortrace.benchmarks.agent.Subject.Rate;
import dev.shortrace.connectors.report.Report;
import dev.shortrace.connectors.report.ReportJson;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code benchmarks/run agent}. */
@Command(name = "agent", description = "The agent's slowdown on real libraries, analyze on their traces, and memory.")
public final class AgentBenchmark implements Callable<Integer> {
    /** Traces that are only timed are encoded and written, but not kept. */
    private static final String DISCARDED = "file=" + Redirect.DISCARD.file();

    private static final int MEMORY_SAMPLES = 10;

    enum Part {
        SLOWDOWN,
        ANALYZE,
        MEMORY
    }

    @Option(names = "--only", split = ",", paramLabel = "PART", description = "Of ${COMPLETION-CANDIDATES}.")
    private List<Part> parts = List.of(Part.values());

    @Option(names = "--libraries", split = ",", paramLabel = "NAME", description = "Of ${COMPLETION-CANDIDATES}.")
    private List<Library> libraries = List.of(Library.values());

    @Option(names = "--seconds", description = "For each warm-up, and again for each measurement. Default: 30.")
    private int seconds = 30;

    @Option(names = "--record-seconds", description = "For each trace that is analysed. Default: 10.")
    private int recordSeconds = 10;

    @Option(names = "--memory-seconds", description = "For the run whose memory is sampled. Default: 600.")
    private int memorySeconds = 600;

    @Option(names = "--work", paramLabel = "DIR", description = "For traces (3 GB) and their reports.")
    private Path work = Path.of(System.getProperty("shortrace.checkout"), "benchmarks/target/work");

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (parts.contains(Part.SLOWDOWN)) {
            slowdown();
        }
        if (parts.contains(Part.ANALYZE)) {
            analyze();
        }
        if (parts.contains(Part.MEMORY)) {
            memory();
        }
        return 0;
    }

    private void slowdown() throws IOException, InterruptedException {
        MarkdownTable table = new MarkdownTable(
                "Slowdown on Java " + Runtime.version() + ", by throughput and by processor time for one operation",
                "Library",
                "Operations/s without the agent",
                "Everything: throughput",
                "processor",
                "1% bursts: throughput",
                "processor");
        for (Library library : libraries) {
            Rate all = rate(library, DISCARDED + ",lossless=true");
            Rate plain = rate(library, null);
            Rate bursts = rate(library, DISCARDED + ",lossless=false,burst=1%");
            table.row(
                    library.title,
                    number(plain.operationsPerSecond(), 0),
                    number(plain.operationsPerSecond() / all.operationsPerSecond(), 1) + "×",
                    number(all.cpuMicrosPerOperation() / plain.cpuMicrosPerOperation(), 1) + "×",
                    number(plain.operationsPerSecond() / bursts.operationsPerSecond(), 2) + "×",
                    number(bursts.cpuMicrosPerOperation() / plain.cpuMicrosPerOperation(), 2) + "×");
        }
    }

    private Rate rate(Library library, @Nullable String agentOptions) throws IOException, InterruptedException {
        try (Subject subject = new Subject(library, agentOptions)) {
            subject.measure(Duration.ofSeconds(seconds));
            Rate rate = subject.measure(Duration.ofSeconds(seconds));
            subject.finish();
            return rate;
        }
    }

    private void analyze() throws IOException, InterruptedException {
        Files.createDirectories(work);
        MarkdownTable table = new MarkdownTable(
                "analyze on the recorded traces, as a whole process",
                "Library",
                "Events",
                "Bytes an event",
                "Detector",
                "Million events/s",
                "Races",
                "Undecided");
        for (Library library : libraries) {
            String name = library.name().toLowerCase(Locale.ROOT);
            Path trace = work.resolve(name + ".srb");
            try (Subject subject = new Subject(library, "file=" + trace)) {
                subject.measure(Duration.ofSeconds(recordSeconds));
                subject.finish();
            }
            for (String detector : List.of("hb", "syncp")) {
                Path reports = work.resolve(name + "-" + detector + ".jsonl");
                ProcessBuilder analyze = new ProcessBuilder(
                        Subject.HOME.resolve("bin/shortrace").toString(),
                        "analyze",
                        "--strict",
                        "--detector=" + detector,
                        "--format=jsonl",
                        "--output=" + reports,
                        trace.toString());
                Measured run = Measured.run(Duration.ofMinutes(30), analyze);
                if (run.status() != 0 && run.status() != 66) {
                    throw new IOException("analyze failed on " + trace + ": " + run.output());
                }
                List<String> lines = Files.readAllLines(reports);
                Report.Finished end = (Report.Finished)
                        ReportJson.decode(lines.get(lines.size() - 1).getBytes(StandardCharsets.UTF_8));
                double events = (double) end.totals().events();
                table.row(
                        library.title,
                        number(events, 0),
                        number(Files.size(trace) / events, 1),
                        "`" + detector + "`",
                        number(events / run.seconds() / 1e6, 1),
                        Integer.toString(end.totals().occurrences().size()),
                        Long.toString(end.totals().undecided()));
            }
        }
    }

    private void memory() throws IOException, InterruptedException {
        MarkdownTable table =
                new MarkdownTable("Jetty with everything recorded", "Seconds", "Requests/s", "Heap after a collection");
        try (Subject subject = new Subject(Library.JETTY, DISCARDED)) {
            Duration step = Duration.ofSeconds(memorySeconds).dividedBy(MEMORY_SAMPLES);
            for (int sample = 1; sample <= MEMORY_SAMPLES; sample++) {
                Rate rate = subject.measure(step);
                table.row(
                        Long.toString(step.multipliedBy(sample).toSeconds()),
                        number(rate.operationsPerSecond(), 0),
                        number(subject.heapAfterCollection() / 1e6, 1) + " MB");
            }
            subject.finish();
        }
    }
}
