package dev.shortrace.benchmarks.offline;

import dev.shortrace.analysis.Report;
import dev.shortrace.benchmarks.Measured;
import dev.shortrace.benchmarks.Workloads;
import dev.shortrace.connectors.report.ReportJson;
import dev.shortrace.detectors.Summary;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The traces and the processes that the offline benchmarks share. */
final class Bench {
    static final Path CHECKOUT = Path.of(System.getProperty("shortrace.checkout", "."));
    static final Duration LIMIT = Duration.ofMinutes(10);

    final Path work;

    Bench(Path work) throws IOException {
        this.work = Files.createDirectories(work);
    }

    /** Writes a trace, in place of the one before. */
    Path trace(String shape, long events) throws IOException {
        Path file = work.resolve("trace.std");
        try (OutputStream out = Files.newOutputStream(file)) {
            Workloads.write(shape, events, out);
        }
        return file;
    }

    /** The launcher at the root, as users run it. {@code heap} is a {@code -Xmx} option or empty. */
    static ProcessBuilder analyze(String detector, String window, String heap, Object... more) {
        List<String> command =
                new ArrayList<>(List.of(CHECKOUT.resolve("shortrace").toString(), "analyze"));
        command.addAll(List.of("--detector", detector, "--window", window, "--format", "jsonl"));
        ProcessBuilder builder = process(command, more);
        builder.environment().put("JAVA_OPTS", heap);
        return builder;
    }

    static ProcessBuilder java(Object... args) {
        return process(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()), args);
    }

    private static ProcessBuilder process(List<String> start, Object... args) {
        List<String> command = new ArrayList<>(start);
        for (Object arg : args) {
            command.add(arg.toString());
        }
        return new ProcessBuilder(command);
    }

    /** The summary of a run of {@link #analyze}, which must have read all the events. */
    static Summary summary(Measured run, long events) throws IOException {
        String last = run.output().lines().reduce("", (earlier, later) -> later);
        Report.Finished end = last.startsWith("{")
                ? ReportJson.decode(last.getBytes(StandardCharsets.UTF_8))
                        .asFinished()
                        .orElse(null)
                : null;
        if (end != null && end.totals().events() == events) {
            return end.totals();
        }
        throw new IOException("analyze ended with status " + run.status() + " and said:\n" + run.output());
    }
}
