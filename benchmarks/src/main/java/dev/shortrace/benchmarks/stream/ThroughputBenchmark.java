package dev.shortrace.benchmarks.stream;

import static dev.shortrace.benchmarks.MarkdownTable.number;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortrace.benchmarks.MarkdownTable;
import dev.shortrace.benchmarks.Workloads;
import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.detectors.Summary;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code benchmarks/run throughput}. The rivals take turns, and each figure is the median of its runs. */
@Command(name = "throughput", description = "The job from a filled topic, against analyze and a trivial Flink job.")
public final class ThroughputBenchmark implements Callable<Integer> {
    @Option(names = "--events", description = "Events of each trace in batches; 0 to skip. Default: 100000000.")
    private long events = 100_000_000;

    @Option(names = "--text-events", description = "Events sent one to a record; 0 to skip. Default: 10000000.")
    private long textEvents = 10_000_000;

    @Option(names = "--shapes", split = ",", paramLabel = "SHAPE", description = "Default: stencil,locks,service.")
    private List<String> shapes = List.of("stencil", "locks", "service");

    @Option(names = "--recording", paramLabel = "FILE", description = "Only compare the rates on this .srb file.")
    private @Nullable Path recording;

    @Option(names = "--runs", description = "Default: 3.")
    private int runs = 3;

    /** One run of one rival, which returns its seconds. */
    private interface Rival {
        double run() throws IOException, InterruptedException;
    }

    @Override
    public Integer call() throws IOException, InterruptedException, ExecutionException {
        System.out.println(
                "Java " + Runtime.version() + ", " + Runtime.getRuntime().availableProcessors() + " cores");
        try (Cluster cluster = new Cluster();
                TopicAdmin admin = new TopicAdmin(cluster.kafka())) {
            Stopwatch watch = new Stopwatch(cluster, admin);
            if (recording != null) {
                recording(recording, cluster, watch);
                return 0;
            }
            if (events > 0) {
                MarkdownTable table = new MarkdownTable(
                        "Batches: millions of events a second, of " + number((double) events, 0),
                        "Shape",
                        "Job",
                        "`analyze`, text file",
                        "Job's share",
                        "`analyze`, binary file",
                        "Job's share");
                for (String shape : shapes) {
                    batches(shape, cluster, watch, table);
                    admin.delete(List.of(shape));
                }
            }
            if (textEvents > 0) {
                admin.ensureEvents("text");
                singleEvents("text", cluster, watch);
            }
        }
        return 0;
    }

    private void batches(String shape, Cluster cluster, Stopwatch watch, MarkdownTable table)
            throws IOException, InterruptedException {
        Path text = write(shape, events, cluster.file("trace.std"));
        Path binary = cluster.file("trace.srb");
        Files.deleteIfExists(binary);
        Stopwatch.shortrace("convert", text, binary);
        Summary expected = publish(binary, shape, cluster);
        double[] rates = rates(
                events,
                () -> watch.job(shape, expected),
                () -> watch.analyze(text, expected),
                () -> watch.analyze(binary, expected));
        table.row(
                shape,
                number(rates[0], 1),
                number(rates[1], 1),
                number(rates[0] / rates[1], 2),
                number(rates[2], 1),
                number(rates[0] / rates[2], 2));
    }

    private void recording(Path file, Cluster cluster, Stopwatch watch) throws IOException, InterruptedException {
        String topic = "recording";
        Summary expected = publish(file, topic, cluster);
        double[] rates =
                rates(expected.events(), () -> watch.job(topic, expected), () -> watch.analyze(file, expected));
        new MarkdownTable(
                        "Millions of events a second, of " + number((double) expected.events(), 0),
                        "Job",
                        "`analyze`",
                        "Job's share")
                .row(number(rates[0], 1), number(rates[1], 1), number(rates[0] / rates[1], 2));
    }

    /** Returns the summary that every run must give. */
    private static Summary publish(Path file, String topic, Cluster cluster) throws IOException, InterruptedException {
        Stopwatch.shortrace(
                "publish", "--bootstrap-servers", cluster.kafka().bootstrapServers(), "--events-topic", topic, file);
        return Stopwatch.summary(file);
    }

    private void singleEvents(String topic, Cluster cluster, Stopwatch watch)
            throws IOException, InterruptedException, ExecutionException {
        Path text = write("service", textEvents, cluster.file("trace.std"));
        publishLines(text, topic, cluster);
        Summary expected = Stopwatch.summary(text);
        double[] rates = rates(
                textEvents,
                () -> watch.job(topic, expected),
                () -> watch.trivialJob(topic, true, textEvents),
                () -> watch.trivialJob(topic, false, textEvents));
        new MarkdownTable(
                        "One text event in each record: millions a second, of " + number((double) textEvents, 0),
                        "Shape",
                        "Job",
                        "Trivial job, keyed",
                        "Job's share",
                        "Trivial job, no shuffle",
                        "Job's share")
                .row(
                        "service",
                        number(rates[0], 2),
                        number(rates[1], 2),
                        number(rates[0] / rates[1], 2),
                        number(rates[2], 2),
                        number(rates[0] / rates[2], 2));
    }

    /** Millions of events a second, for each rival. */
    private double[] rates(long count, Rival... rivals) throws IOException, InterruptedException {
        double[][] seconds = new double[rivals.length][runs];
        for (int run = 0; run < runs; run++) {
            List<String> shown = new ArrayList<>();
            for (int rival = 0; rival < rivals.length; rival++) {
                seconds[rival][run] = rivals[rival].run();
                shown.add(number(seconds[rival][run], 2));
            }
            System.err.println("seconds: " + String.join(" ", shown));
        }
        return Arrays.stream(seconds)
                .mapToDouble(
                        times -> count / 1e6 / Arrays.stream(times).sorted().toArray()[runs / 2])
                .toArray();
    }

    private static Path write(String shape, long count, Path file) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            Workloads.write(shape, count, out);
        }
        return file;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Every run checks how many events arrived.
    private static void publishLines(Path file, String topic, Cluster cluster)
            throws IOException, InterruptedException, ExecutionException {
        byte[] key = "service/1".getBytes(UTF_8);
        try (Producer<byte[], byte[]> producer = cluster.kafka().producer(Map.of());
                BufferedReader lines = Files.newBufferedReader(file)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                producer.send(new ProducerRecord<>(topic, key, line.getBytes(UTF_8)));
            }
            producer.send(new ProducerRecord<>(topic, key, TrivialJob.END_MARKER.getBytes(UTF_8)))
                    .get();
        }
    }
}
