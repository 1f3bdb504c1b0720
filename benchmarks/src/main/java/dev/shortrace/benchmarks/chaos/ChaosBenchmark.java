package dev.shortrace.benchmarks.chaos;

import static dev.shortrace.benchmarks.MarkdownTable.number;

import dev.shortrace.analysis.Report;
import dev.shortrace.benchmarks.MarkdownTable;
import dev.shortrace.benchmarks.Measured;
import dev.shortrace.connectors.report.ReportJson;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Suspect;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.flink.util.FileUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code benchmarks/run chaos}. It fails unless the committed reports are those of {@code analyze}, in its order. */
@Command(name = "chaos", description = "The job on a replicated cluster, through kills, pauses and rescales.")
public final class ChaosBenchmark implements Callable<Integer> {
    private static final int FOUND_RACES = 66;

    @Option(names = "--faults", description = "Default: 100.")
    private int faults = 100;

    @Option(names = "--seed", description = "Chooses the faults, their lengths and the events. Default: 1.")
    private long seed = 1;

    private final Map<Fault, List<Double>> recoveries = new EnumMap<>(Fault.class);

    @Override
    public Integer call() throws Exception {
        Path folder = Files.createTempDirectory("shortrace-chaos");
        System.out.println(
                "Java " + Runtime.version() + ", " + Runtime.getRuntime().availableProcessors() + " cores, seed " + seed
                        + ". If the run fails, its logs and traces stay in " + folder);
        List<String> traces = new ArrayList<>();
        ReportDigests committed = runCluster(folder, traces);
        printRecoveries();
        if (!compare(committed, analyze(folder.resolve("traces"), traces))) {
            return 1;
        }
        FileUtils.deleteDirectory(folder.toFile());
        return 0;
    }

    /** Returns the committed reports, and adds the ids of the traces that were published. */
    private ReportDigests runCluster(Path folder, List<String> traces) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(2);
        Random random = new Random(seed);
        try (Jvms jvms = new Jvms(folder);
                KafkaCluster kafka = new KafkaCluster(jvms);
                FlinkCluster flink = new FlinkCluster(jvms)) {
            TraceLoad load = new TraceLoad(kafka.access(), folder.resolve("traces"), seed);
            ReportWatch watch = new ReportWatch(kafka.access());
            FaultInjector injector = new FaultInjector(jvms, kafka, flink, load, watch, random);
            injector.awaitWholeCluster();
            injector.submitJob();
            Future<List<String>> published = threads.submit(load);
            Future<?> read = threads.submit(watch);

            MarkdownTable table = new MarkdownTable("Faults", "Number", "Fault", "Detail", "Recovery, s");
            int number = 0;
            for (Fault fault : Fault.sequence(faults, random)) {
                FaultInjector.Outcome outcome = apply(fault, injector, List.of(published, read));
                recoveries.computeIfAbsent(fault, kind -> new ArrayList<>()).add(outcome.recoverySeconds());
                table.row(
                        Integer.toString(++number),
                        fault.description(),
                        outcome.detail(),
                        number(outcome.recoverySeconds(), 1));
            }

            injector.awaitWholeCluster();
            load.stop();
            traces.addAll(published.get(Await.LIMIT.toSeconds(), TimeUnit.SECONDS));
            watch.endWith(traces);
            read.get(Await.LIMIT.toSeconds(), TimeUnit.SECONDS);
            // Once the job has stopped, nothing can be written twice any more.
            flink.stopWithSavepoint();
            return ReportWatch.readAll(kafka.access());
        } finally {
            threads.shutdownNow();
        }
    }

    /** If the cluster seems not to recover because the load or the reader has failed, this throws their failure. */
    private static FaultInjector.Outcome apply(Fault fault, FaultInjector injector, List<Future<?>> threads)
            throws Exception {
        try {
            return injector.apply(fault);
        } catch (IOException e) {
            for (Future<?> thread : threads) {
                if (thread.isDone()) {
                    thread.get();
                }
            }
            throw new IOException(fault.description() + ": " + e.getMessage(), e);
        }
    }

    private static ReportDigests analyze(Path folder, List<String> traces) throws IOException, InterruptedException {
        Path output = folder.resolveSibling("analyze.jsonl");
        ProcessBuilder analyze = new ProcessBuilder(
                Jvms.HOME.resolve("bin/shortrace").toAbsolutePath().toString(),
                "analyze",
                FaultInjector.WINDOW,
                "--format=jsonl",
                "--output=" + output);
        analyze.directory(folder.toFile()).command().addAll(traces);
        Measured run = Measured.run(Await.LIMIT, analyze);
        if (run.status() != FOUND_RACES) {
            throw new IOException("analyze ended with status " + run.status() + ":\n" + run.output());
        }
        ReportDigests digests = new ReportDigests();
        try (BufferedReader lines = Files.newBufferedReader(output)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                digests.add(ReportJson.decode(line.getBytes(StandardCharsets.UTF_8)));
            }
        }
        return digests;
    }

    private void printRecoveries() {
        MarkdownTable table = new MarkdownTable("Time to recover", "Fault", "Times", "Median, s", "Longest, s");
        recoveries.forEach((fault, seconds) -> {
            seconds.sort(null);
            table.row(
                    fault.description(),
                    Integer.toString(seconds.size()),
                    number((seconds.get((seconds.size() - 1) / 2) + seconds.get(seconds.size() / 2)) / 2, 1),
                    number(seconds.get(seconds.size() - 1), 1));
        });
    }

    /** A run whose traces lack one of the kinds of finding proves too little, and fails too. */
    private static boolean compare(ReportDigests committed, ReportDigests expected) {
        MarkdownTable table = new MarkdownTable("Reports", "Kind", "Committed", "By `analyze`");
        boolean allKinds = true;
        for (Class<?> kind : List.of(Race.class, Suspect.class, Deadlock.class, Report.Finished.class)) {
            String name = kind == Report.Finished.class ? "Summary" : kind.getSimpleName();
            table.row(name, number((double) committed.count(kind), 0), number((double) expected.count(kind), 0));
            allKinds &= expected.count(kind) > 0;
        }
        boolean same = committed.hasSameReportsInOrder(expected);
        System.out.println("\nLost: " + expected.surplusOver(committed) + ". Doubled or wrong: "
                + committed.surplusOver(expected) + ". Each trace's reports are " + (same ? "" : "NOT ")
                + "those of analyze, in its order.");
        return same && allKinds;
    }
}
