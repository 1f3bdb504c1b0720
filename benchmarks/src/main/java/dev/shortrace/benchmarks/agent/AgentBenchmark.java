package dev.shortrace.benchmarks.agent;

import static dev.shortrace.benchmarks.MarkdownTable.number;

import dev.shortrace.analysis.Report;
import dev.shortrace.benchmarks.MarkdownTable;
import dev.shortrace.benchmarks.Measured;
import dev.shortrace.benchmarks.agent.Contestant.Work;
import dev.shortrace.connectors.report.ReportJson;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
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

    @Option(names = "--warm-up", paramLabel = "SECONDS", description = "For each process. Default: 60.")
    private int warmUp = 60;

    @Option(names = "--seconds", description = "For the measurement of each process. Default: 60.")
    private int seconds = 60;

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
                "The default: throughput",
                "processor",
                "1% bursts: throughput",
                "processor",
                "throughput in the warm-up");
        for (Library library : libraries) {
            try (Subject plain = new Subject(library, null);
                    Subject all = new Subject(library, DISCARDED + ",lossless=true");
                    Subject bursts = new Subject(library, DISCARDED + ",lossless=false,burst=1%")) {
                List<Subject> subjects = List.of(plain, all, bursts);
                List<Work> cold = new ArrayList<>();
                for (Subject subject : subjects) {
                    cold.add(subject.work(Duration.ofSeconds(warmUp)));
                }
                Slowdown slowdown = new Slowdown(subjects, seconds);
                for (Subject subject : subjects) {
                    subject.finish();
                }
                table.row(
                        library.title,
                        number(slowdown.total(0).perSecond(), 0),
                        slowdown.byThroughput(1, 1),
                        slowdown.byProcessor(1, 1),
                        slowdown.byThroughput(2, 2),
                        slowdown.byProcessor(2, 2),
                        number(cold.get(0).perSecond() / cold.get(2).perSecond(), 2) + "×");
            }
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
                subject.work(Duration.ofSeconds(recordSeconds));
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
                new MarkdownTable("Jetty with the default options", "Seconds", "Requests/s", "Heap after a collection");
        try (Subject subject = new Subject(Library.JETTY, DISCARDED)) {
            Duration step = Duration.ofSeconds(memorySeconds).dividedBy(MEMORY_SAMPLES);
            for (int sample = 1; sample <= MEMORY_SAMPLES; sample++) {
                Work rate = subject.work(step);
                table.row(
                        Long.toString(step.multipliedBy(sample).toSeconds()),
                        number(rate.perSecond(), 0),
                        number(subject.heapAfterCollection() / 1e6, 1) + " MB");
            }
            subject.finish();
        }
    }
}
