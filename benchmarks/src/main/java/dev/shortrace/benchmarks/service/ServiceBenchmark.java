package dev.shortrace.benchmarks.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code benchmarks/run service}. */
@Command(
        name = "service",
        description = "What shortrace finds in the example shop, and what the agent costs there. "
                + "Exits with 1 if a run misses its target.")
public final class ServiceBenchmark implements Callable<Integer> {
    enum Part {
        FINDINGS,
        COST
    }

    @Option(names = "--only", split = ",", paramLabel = "PART", description = "Of ${COMPLETION-CANDIDATES}.")
    private List<Part> parts = List.of(Part.values());

    @Option(names = "--container", description = "One of ${COMPLETION-CANDIDATES}. Default: TOMCAT.")
    private Shop.Container container = Shop.Container.TOMCAT;

    @Option(names = "--java-home", paramLabel = "DIR", description = "The JDK that runs the shop. Default: this one.")
    private Path javaHome = Path.of(System.getProperty("java.home"));

    @Option(names = "--virtual-threads", description = "Serve requests on virtual threads. Needs Java 21 or later.")
    private boolean virtualThreads;

    @Option(names = "--scenarios", split = ",", paramLabel = "NAME", description = "Of ${COMPLETION-CANDIDATES}.")
    private List<Scenario> scenarios = List.of(Scenario.values());

    @Option(names = "--runs", description = "Of each scenario, and starts of each mode. Default: 5.")
    private int runs = 5;

    @Option(names = "--side-by-side", paramLabel = "N", description = "Runs at once. More than 1 spoils the times.")
    private int sideBySide = 1;

    @Option(names = "--load-seconds", description = "For each scenario, in place of its own length.")
    private int loadSeconds;

    @Option(names = "--modes", split = ",", paramLabel = "MODE", description = "Of ${COMPLETION-CANDIDATES}.")
    private List<CostTable.Mode> modes = List.of(CostTable.Mode.values());

    @Option(names = "--warm-up", paramLabel = "SECONDS", description = "For each mode. Default: 60.")
    private int warmUp = 60;

    @Option(names = "--seconds", description = "For the measurement of each mode. Default: 60.")
    private int seconds = 60;

    @Option(names = "--record", paramLabel = "FILE", description = "Only record the shop under load, for --seconds.")
    private @Nullable Path record;

    @Option(names = "--work", paramLabel = "DIR", description = "For each run's report and log.")
    private Path work = Path.of(System.getProperty("shortrace.checkout"), "benchmarks/target/work/service");

    @Override
    public Integer call() throws IOException, InterruptedException, ExecutionException {
        Shop shop = Shop.build(container, javaHome, virtualThreads);
        if (record != null) {
            CostTable.record(shop, record, seconds);
            return 0;
        }
        boolean met = !parts.contains(Part.FINDINGS) || findings(shop);
        if (parts.contains(Part.COST)) {
            new CostTable(shop, modes).print(runs, warmUp, seconds);
        }
        return met ? 0 : 1;
    }

    private boolean findings(Shop shop) throws IOException, InterruptedException, ExecutionException {
        PlantedBugs bugs = PlantedBugs.read(shop.sources());
        Files.createDirectories(work);
        ExecutorService pool = Executors.newFixedThreadPool(sideBySide);
        try {
            List<Future<ScenarioRun.Result>> results = new ArrayList<>();
            for (int run = 1; run <= runs; run++) {
                for (Scenario scenario : scenarios) {
                    int length = loadSeconds > 0 ? loadSeconds : scenario.seconds;
                    results.add(pool.submit(new ScenarioRun(shop, bugs, scenario, run, length, work)));
                }
            }
            FindingsTable table = new FindingsTable(shop, bugs);
            for (Future<ScenarioRun.Result> result : results) {
                table.add(result.get());
            }
            return table.finish();
        } finally {
            pool.shutdownNow();
        }
    }
}
