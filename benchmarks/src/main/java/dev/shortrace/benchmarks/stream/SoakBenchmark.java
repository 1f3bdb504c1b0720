package dev.shortrace.benchmarks.stream;

import static dev.shortrace.benchmarks.MarkdownTable.number;

import dev.shortrace.analysis.Report;
import dev.shortrace.benchmarks.MarkdownTable;
import dev.shortrace.connectors.kafka.ReportReader;
import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code benchmarks/run soak}. It fails unless every event arrives and every planted race is reported once. */
@Command(name = "soak", description = "The job under a steady load: latency, checkpoint size and heap.")
public final class SoakBenchmark implements Callable<Integer> {
    private static final Topics TOPICS = Topics.DEFAULT;

    @Option(names = "--minutes", description = "Default: 15.")
    private int minutes = 15;

    @Option(names = "--rate", description = "Events a second. Default: 500000.")
    private long rate = 500_000;

    @Option(names = "--shape", description = "Default: service.")
    private String shape = "service";

    private final DoubleArrayList latencies = new DoubleArrayList();

    @Override
    public Integer call() throws IOException, InterruptedException, ExecutionException {
        System.out.println(
                "Java " + Runtime.version() + ", " + Runtime.getRuntime().availableProcessors() + " cores");
        ExecutorService threads = Executors.newFixedThreadPool(2);
        try (Cluster cluster = new Cluster()) {
            String job = startJob(cluster);
            try (ReportReader reader = new ReportReader(cluster.kafka(), TOPICS.reports(), SoakBenchmark::refuse)) {
                SteadyLoad load =
                        new SteadyLoad(cluster.kafka(), TOPICS.events(), shape, rate, Duration.ofMinutes(minutes));
                Future<Long> sent = threads.submit(load);
                Future<Void> footprints = threads.submit(new Footprints(cluster, job, minutes));
                Summary totals = read(reader, load.unseen(), List.of(sent, footprints));
                footprints.get();
                cluster.checkpoints(job);
                if (totals.events() != sent.get() || !load.unseen().isEmpty()) {
                    throw new IOException(totals.events() + " of " + sent.get() + " events were analysed, and "
                            + load.unseen().size() + " planted races are missing");
                }
                printLatency(totals);
            }
        } finally {
            threads.shutdownNow();
        }
        return 0;
    }

    private static String startJob(Cluster cluster) throws IOException, InterruptedException {
        try (TopicAdmin admin = new TopicAdmin(cluster.kafka())) {
            admin.ensure(
                    TOPICS.events(),
                    TopicAdmin.EVENT_PARTITIONS,
                    Map.of("retention.bytes", Long.toString(1 << 30), "segment.bytes", Long.toString(256 << 20)));
        }
        String job = cluster.submitJob("soak", TOPICS.events(), TOPICS.reports());
        while (cluster.checkpoints(job).at("/counts/completed").asInt() == 0) {
            Thread.sleep(200);
        }
        return job;
    }

    /** Times each planted race that is found once the window is full, and returns the trace's summary. */
    private Summary read(ReportReader reader, Map<String, Long> unseen, List<Future<?>> helpers)
            throws IOException, InterruptedException, ExecutionException {
        long deadline = System.nanoTime() + Cluster.LIMIT.plusMinutes(minutes).toNanos();
        while (System.nanoTime() < deadline) {
            for (ReportReader.Entry entry : reader.poll(Duration.ofSeconds(1))) {
                Report.Finished end = entry.report().asFinished().orElse(null);
                if (end != null) {
                    return end.totals();
                }
                Race race = entry.report().asRace().orElse(null);
                if (race != null && SteadyLoad.isPlanted(race.variable())) {
                    Long due = unseen.remove(race.variable());
                    if (due == null) {
                        throw new IOException("reported twice: " + race);
                    }
                    if (race.second().index() >= Settings.DEFAULT.window()) {
                        latencies.add((System.nanoTime() - due) / 1e9);
                    }
                }
            }
            for (Future<?> helper : helpers) {
                if (helper.isDone()) {
                    helper.get();
                }
            }
        }
        throw new IOException("the job is over " + Cluster.LIMIT.toMinutes() + " minutes behind");
    }

    private void printLatency(Summary totals) throws IOException {
        if (latencies.isEmpty()) {
            throw new IOException("the window never filled: raise --rate or --minutes");
        }
        double[] sorted = latencies.doubleStream().sorted().toArray();
        new MarkdownTable(
                        "Seconds from a race's second access to its committed report, at " + number((double) rate, 0)
                                + " events a second",
                        "Events",
                        "Undecided",
                        "Races timed",
                        "Median",
                        "90%",
                        "99%",
                        "Longest")
                .row(
                        number((double) totals.events(), 0),
                        number((double) totals.undecided(), 0),
                        number(sorted.length, 0),
                        percentile(sorted, 50),
                        percentile(sorted, 90),
                        percentile(sorted, 99),
                        percentile(sorted, 100));
    }

    private static void refuse(String foreignRecord) {
        throw new IllegalStateException(foreignRecord);
    }

    private static String percentile(double[] sorted, int percent) {
        return number(sorted[(int) Math.ceil(sorted.length * percent / 100.0) - 1], 2);
    }
}
