package dev.shortrace.benchmarks.service;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;

/** Starts the shop under {@code shortrace run}, loads it, and scores the report as it grows. */
final class ScenarioRun implements Callable<ScenarioRun.Result> {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final long POLL_MILLIS = 250;

    private final Shop shop;
    private final Scenario scenario;
    private final int run;
    private final int seconds;
    private final Path report;
    private final Path text;
    private final Path log;
    private final Score score;

    /** How much of the report has been scored. It always ends at a line end. */
    private long scoredBytes;

    record Result(Scenario scenario, int run, Score score, long requests, long failed, OptionalDouble slowMillis) {}

    ScenarioRun(Shop shop, PlantedBugs bugs, Scenario scenario, int run, int seconds, Path work) {
        this.shop = shop;
        this.scenario = scenario;
        this.run = run;
        this.seconds = seconds;
        String name = scenario.name().toLowerCase(Locale.ROOT) + "-" + run;
        report = work.resolve(name + ".jsonl");
        text = work.resolve(name + ".txt");
        log = work.resolve(name + ".log");
        score = new Score(bugs);
    }

    @Override
    public Result call() throws IOException, InterruptedException {
        Files.write(report, new byte[0]);
        Files.deleteIfExists(log);
        Redirect output = Redirect.appendTo(log.toFile());
        try (ShopProcess process = new ShopProcess(shop, wrapper(), List.of(), output, output)) {
            process.awaitStart();
            Customers customers = new Customers(new Traffic(shop.requests()), process.port, scenario, run);
            try (customers) {
                while (customers.seconds() < seconds && !endsEarly()) {
                    Thread.sleep(POLL_MILLIS);
                    scoreNewLines(customers.seconds());
                }
            }
            process.stop();
            scoreNewLines(customers.seconds());
            if (scenario != Scenario.NO_AGENT && !score.sawSummary()) {
                throw new IOException("the report has no summary");
            }
            return new Result(scenario, run, score, customers.sent(), customers.failed(), customers.slowMillis());
        } catch (IOException e) {
            throw new IOException(e.getMessage() + "; see " + log, e);
        }
    }

    private boolean endsEarly() {
        return scenario == Scenario.PRODUCTION
                && score.secondsToProve(Scenario.MOST).isPresent();
    }

    private List<String> wrapper() {
        if (scenario == Scenario.NO_AGENT) {
            return List.of();
        }
        Path shortrace = Path.of(System.getProperty("shortrace.home"), "bin/shortrace");
        List<String> command =
                new ArrayList<>(List.of(shortrace.toString(), "run", "--format=jsonl", "--output=" + report));
        command.add("--also=text=" + text);
        command.addAll(scenario.options);
        command.add("--");
        return command;
    }

    private void scoreNewLines(double now) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(report)) {
            in.skipNBytes(scoredBytes);
            bytes = in.readAllBytes();
        }
        int start = 0;
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] == '\n') {
                score.add(JSON.readTree(bytes, start, i - start), now);
                start = i + 1;
            }
        }
        scoredBytes += start;
    }
}
