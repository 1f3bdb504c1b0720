package dev.shortrace.benchmarks.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortrace.analysis.Report;
import dev.shortrace.benchmarks.Measured;
import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.connectors.report.ReportJson;
import dev.shortrace.detectors.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Times one pass over a trace in seconds, start-up aside, and checks its result.
 *
 * <p>A job's time runs from when all its tasks are running until its last record can be read as committed. That of
 * {@code analyze} is the process's, less that of a process that reads one event. Both include compiling the hot code.
 */
final class Stopwatch {
    private static final int RACES_FOUND = 66;

    /** Reads a job's output. */
    private interface Ending {
        /** The result if this is the last record, and otherwise null. */
        @Nullable
        Object resultOf(byte[] record) throws IOException;
    }

    private final Cluster cluster;
    private final TopicAdmin admin;
    private int jobs;

    Stopwatch(Cluster cluster, TopicAdmin admin) {
        this.cluster = cluster;
        this.admin = admin;
    }

    static Measured shortrace(Object... args) throws IOException, InterruptedException {
        ProcessBuilder builder =
                new ProcessBuilder(Cluster.HOME.resolve("bin/shortrace").toString());
        for (Object arg : args) {
            builder.command().add(arg.toString());
        }
        Measured run = Measured.run(Cluster.LIMIT, builder);
        if (run.status() != 0 && run.status() != RACES_FOUND) {
            throw new IOException(builder.command() + " ended with status " + run.status() + ":\n" + run.output());
        }
        return run;
    }

    /** What {@code analyze} makes of a trace. */
    static Summary summary(Path trace) throws IOException, InterruptedException {
        return summaryOf(shortrace("analyze", "--format=jsonl", trace));
    }

    double analyze(Path trace, Summary expected) throws IOException, InterruptedException {
        Path tiny = Files.writeString(cluster.file("tiny.std"), "T1|w(x)|1\n");
        double startUp = shortrace("analyze", "--format=jsonl", tiny).seconds();
        Measured run = shortrace("analyze", "--format=jsonl", trace);
        check(summaryOf(run), expected);
        return run.seconds() - startUp;
    }

    double job(String topic, Summary expected) throws IOException, InterruptedException {
        String output = newOutput();
        return time(
                cluster.submitJob(output, topic, output),
                output,
                record -> ReportJson.decode(record)
                        .asFinished()
                        .map(Report.Finished::totals)
                        .orElse(null),
                expected);
    }

    double trivialJob(String topic, boolean keyed, long events) throws IOException, InterruptedException {
        String output = newOutput();
        String job = cluster.submit(
                // The job jar lends it the Kafka connector.
                "--classpath=" + Cluster.HOME.resolve("shortrace-job.jar").toUri(),
                "--class=" + TrivialJob.class.getName(),
                Cluster.CHECKOUT
                        .resolve("benchmarks/target/shortrace-benchmarks.jar")
                        .toString(),
                cluster.kafka().bootstrapServers(),
                topic,
                output,
                Boolean.toString(keyed));
        return time(job, output, record -> Long.valueOf(new String(record, UTF_8)), events);
    }

    private String newOutput() throws IOException {
        String topic = "run-" + ++jobs;
        admin.ensureOutput(topic);
        return topic;
    }

    private double time(String job, String output, Ending ending, Object expected)
            throws IOException, InterruptedException {
        check(awaitResult(output, ending), expected);
        long millis = System.currentTimeMillis() - cluster.runningSince(job);
        cluster.checkpoints(job);
        cluster.cancel(job);
        return millis / 1e3;
    }

    private Object awaitResult(String topic, Ending ending) throws IOException {
        long deadline = System.nanoTime() + Cluster.LIMIT.toNanos();
        try (KafkaConsumer<byte[], byte[]> consumer = cluster.kafka().consumer(Map.of("fetch.max.wait.ms", "50"))) {
            consumer.assign(List.of(new TopicPartition(topic, 0)));
            while (System.nanoTime() < deadline) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
                    Object result = ending.resultOf(record.value());
                    if (result != null) {
                        return result;
                    }
                }
            }
        }
        throw new IOException("the job did not reach the end of the trace in " + Cluster.LIMIT);
    }

    private static Summary summaryOf(Measured run) throws IOException {
        String last = run.output().lines().filter(line -> line.startsWith("{")).reduce("", (earlier, later) -> later);
        return ((Report.Finished) ReportJson.decode(last.getBytes(UTF_8))).totals();
    }

    private static void check(Object result, Object expected) throws IOException {
        if (!result.equals(expected)) {
            throw new IOException("a run gave " + result + ", not " + expected);
        }
    }
}
