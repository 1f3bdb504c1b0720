package dev.shortrace.dist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortrace.analysis.Report;
import dev.shortrace.broker.EmbeddedBroker;
import dev.shortrace.cli.embedded.EmbeddedCluster;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.RaceJob;
import dev.shortrace.job.options.JobSpec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.JobID;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** A real broker and a real cluster in the test's JVM, which several jobs share, each with topics of its own. */
final class Pipeline implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    final EmbeddedCluster cluster;

    private final Path folder;
    private EmbeddedBroker broker;

    /** Gives one pipeline to all test classes whose constructors ask for it, and closes it after the last. */
    static final class Shared implements ParameterResolver {
        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            return parameter.getParameter().getType() == Pipeline.class;
        }

        @Override
        public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
            return context.getRoot()
                    .getStore(ExtensionContext.Namespace.GLOBAL)
                    .getOrComputeIfAbsent(Pipeline.class, type -> start());
        }

        private static Pipeline start() {
            try {
                return new Pipeline(Files.createTempDirectory("pipeline"));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Keeps its files in {@code folder}, and deletes that at the end. */
    Pipeline(Path folder) throws IOException {
        this.folder = folder;
        broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of());
        cluster = EmbeddedCluster.start(
                folder.resolve("flink"), Map.of("parallelism.default", "2", "metrics.fetcher.update-interval", "100"));
    }

    KafkaAccess kafka() {
        return broker.access();
    }

    /** A job whose topics exist. */
    JobSpec job(String name, Settings settings) throws IOException {
        Topics topics = new Topics(name + ".events", name + ".reports", name + ".dead-letters");
        JobSpec spec = new JobSpec(
                name,
                kafka(),
                topics,
                settings,
                JobSpec.Start.COMMITTED,
                Duration.ofHours(1),
                Duration.ofSeconds(1),
                0);
        RaceJob.prepare(spec);
        return spec;
    }

    EmbeddedCluster.Job submit(JobSpec spec, Map<String, String> flink) throws IOException {
        Map<String, String> settings = new HashMap<>(Map.of(
                "parallelism.default", "1",
                "execution.checkpointing.interval", "200 ms",
                "execution.checkpointing.dir", "file:" + folder.resolve("checkpoints")));
        settings.putAll(flink);
        return cluster.submit(new JobID(), spec, settings);
    }

    CommittedReports reports(JobSpec spec) throws IOException {
        return new CommittedReports(kafka(), spec.topics().reports());
    }

    /** Sends each value as a record of partition 0, as any producer might. */
    void send(JobSpec spec, String trace, String... values) {
        try (Producer<byte[], byte[]> producer = kafka().producer(Map.of())) {
            for (String value : values) {
                producer.send(record(spec, trace, value));
            }
        }
    }

    static ProducerRecord<byte[], byte[]> record(JobSpec spec, String trace, String value) {
        return new ProducerRecord<>(spec.topics().events(), 0, bytes(trace), bytes(value));
    }

    /** Waits until Flink's REST interface shows this value for one of the detectors' metrics. */
    void awaitMetric(EmbeddedCluster.Job job, String name, long value) throws Exception {
        String base = cluster.restAddress() + "/jobs/" + job.id();
        long deadline = System.nanoTime() + CommittedReports.PATIENCE.toNanos();
        while (true) {
            String vertex = get(base).at("/vertices/1/id").asText();
            JsonNode shown = get(base + "/vertices/" + vertex + "/subtasks/metrics?get=detectors.shortrace." + name);
            if (shown.at("/0/sum").asLong(-1) == value) {
                return;
            }
            assertThat(System.nanoTime() - deadline).as("%s is %s", name, shown).isNegative();
            Thread.sleep(100);
        }
    }

    /** What Flink's REST interface has at a path below the job's. */
    JsonNode rest(EmbeddedCluster.Job job, String path) throws IOException, InterruptedException {
        return get(cluster.restAddress() + "/jobs/" + job.id() + path);
    }

    /** The kinds of one trace's reports, in order. */
    static List<String> kinds(List<Report> reports, String trace) {
        return reports.stream()
                .filter(report -> report.trace().equals(trace))
                .map(report -> report.getClass().getSimpleName())
                .toList();
    }

    private static JsonNode get(String address) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(address)).build();
        return new ObjectMapper()
                .readTree(HTTP.send(request, BodyHandlers.ofString()).body());
    }

    void restartBroker() throws IOException {
        broker.close();
        broker = EmbeddedBroker.start(folder.resolve("kafka"), broker.port(), Map.of());
    }

    @Override
    public void close() throws IOException {
        cluster.close();
        broker.close();
        FileUtils.deleteDirectory(folder.toFile());
    }

    private static byte[] bytes(String text) {
        return text == null ? null : text.getBytes(UTF_8);
    }
}
