package dev.shortrace.job.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.analysis.Report;
import dev.shortrace.broker.EmbeddedBroker;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.ReportReader;
import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.options.JobSpec;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.apache.flink.api.connector.sink2.Committer.CommitRequest;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.SimpleCounter;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The moments of a crash that a test of the whole job would hit only by luck, and the records that Kafka refuses. */
@Timeout(600)
class ReportCommitterIT {
    private static final String TRANSACTIONAL_ID = "writer";

    private static EmbeddedBroker broker;

    private final Counter failures = new SimpleCounter();
    private final SinkMetrics metrics =
            new SinkMetrics(failures, new SimpleCounter(), new SimpleCounter(), new SimpleCounter());

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        broker = EmbeddedBroker.start(folder, 0, Map.of("auto.create.topics.enable", "false"));
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    @Test
    void eachTransactionArrivesOnceWhereverItsCommitterDied() throws Exception {
        JobSpec spec = job("crash", Map.of(), Map.of());
        try (ReportCommitter first = new ReportCommitter(spec, Duration.ZERO, metrics);
                ReportCommitter second = new ReportCommitter(spec, Duration.ZERO, metrics);
                Producer<byte[], byte[]> crashed =
                        spec.kafka().producer(Map.of("transactional.id", TRANSACTIONAL_ID))) {
            commit(first, pending(1, report("one")));

            // A committer dies in the second transaction, and the job restores a checkpoint with both.
            crashed.initTransactions();
            crashed.beginTransaction();
            crashed.send(new ProducerRecord<>(
                            spec.topics().reports(), report("two").value()))
                    .get();
            commit(second, pending(1, report("one")), pending(2, report("two")));
            assertThat(failures.getCount()).isZero();

            // The first was only cut off, and has been fenced since.
            commit(first, pending(2, report("two")), pending(3, report("three")));
            assertThat(failures.getCount()).isEqualTo(1);
        }
        assertThat(tracesUpTo("three", spec)).containsExactly("one", "two", "three");
    }

    @Test
    void reportsThatCannotBeWrittenAreCountedWhileTheyAreTriedAgainAndAreNeverDropped() throws Exception {
        KafkaAccess impatient = new KafkaAccess(broker.access().bootstrapServers(), Map.of("max.block.ms", "700"));
        JobSpec spec = spec(impatient, new Topics("missing.events", "missing.reports", "missing.dead-letters"));
        try (ReportCommitter hasty = new ReportCommitter(spec, Duration.ZERO, metrics);
                ReportCommitter patient = new ReportCommitter(spec, Duration.ofHours(1), metrics);
                TopicAdmin admin = new TopicAdmin(spec.kafka())) {
            assertThatThrownBy(() -> commit(hasty, pending(1, report("one"))))
                    .hasMessageContaining("cannot write reports");
            assertThat(failures.getCount()).isEqualTo(2);

            FutureTask<Void> task = new FutureTask<>(() -> {
                commit(patient, pending(1, report("one")));
                return null;
            });
            new Thread(task).start();
            while (failures.getCount() < 5 && !task.isDone()) {
                Thread.sleep(20);
            }
            admin.ensureOutput(spec.topics().reports());
            task.get();
        }
        assertThat(tracesUpTo("one", spec)).containsExactly("one");
    }

    @Test
    void recordsAreShortenedToWhatTheirTopicsTake() throws Exception {
        JobSpec spec = job("small", Map.of("max.message.bytes", "3000"), Map.of("max.message.bytes", "65536"));
        List<OutputRecord> records = new ArrayList<>();
        List<String> expected = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            records.add(report("short " + i));
            expected.add("short " + i);
        }
        records.add(OutputRecord.deadLetter("junk", new byte[300_000], "unreadable", 0, 7));
        records.add(OutputRecord.report(new Report.Gap("long", 0, 0, "c".repeat(100_000))));
        records.add(report("k".repeat(4000)));
        records.add(report("last"));
        expected.addAll(List.of("long", "last"));

        try (ReportCommitter committer = new ReportCommitter(spec, Duration.ZERO, metrics);
                Consumer<byte[], byte[]> letters = spec.kafka().consumer(Map.of())) {
            commit(committer, pending(1, records.toArray(OutputRecord[]::new)));

            assertThat(tracesUpTo("last", spec)).isEqualTo(expected);
            letters.assign(List.of(new TopicPartition(spec.topics().deadLetters(), 0)));
            List<ConsumerRecord<byte[], byte[]>> read = new ArrayList<>();
            while (read.isEmpty()) {
                letters.poll(Duration.ofMillis(100)).forEach(read::add);
            }
            assertThat(read.get(0).value().length).isBetween(65_000, 65_536);
            assertThat(read.get(0).headers().lastHeader("shortrace.size").value())
                    .asString(UTF_8)
                    .isEqualTo("300000");
        }
        assertThat(counts()).containsExactly(0L, 2L, 1L, 0L);
    }

    @Test
    void deadLettersThatTheirTopicWillNotTakeHoldUpNoReport() throws Exception {
        JobSpec spec = job("compact", Map.of(), Map.of("cleanup.policy", "compact"));
        OutputRecord keyed = OutputRecord.deadLetter("junk", new byte[1], "unreadable", 0, 6);
        OutputRecord keyless = OutputRecord.deadLetter("", new byte[1], "no key", 0, 7);
        try (ReportCommitter committer = new ReportCommitter(spec, Duration.ZERO, metrics)) {
            commit(committer, pending(1, report("before"), keyed, keyless, report("after")));
        }

        assertThat(tracesUpTo("after", spec)).containsExactly("before", "after");
        assertThat(counts()).containsExactly(0L, 0L, 0L, 2L);
    }

    private List<Long> counts() {
        return List.of(
                failures.getCount(),
                metrics.shortenedRecords().getCount(),
                metrics.droppedReports().getCount(),
                metrics.droppedDeadLetters().getCount());
    }

    /** A job whose two output topics exist with these settings. */
    private static JobSpec job(String name, Map<String, String> reports, Map<String, String> deadLetters)
            throws IOException {
        Topics topics = new Topics(name + ".events", name + ".reports", name + ".dead-letters");
        try (TopicAdmin admin = new TopicAdmin(broker.access())) {
            admin.ensure(topics.reports(), 1, reports);
            admin.ensure(topics.deadLetters(), 1, deadLetters);
        }
        return spec(broker.access(), topics);
    }

    private static JobSpec spec(KafkaAccess kafka, Topics topics) {
        return new JobSpec(
                "job", kafka, topics, Settings.DEFAULT, JobSpec.Start.EARLIEST, Duration.ZERO, Duration.ZERO, 0);
    }

    /** The traces of all committed reports, once the given one is among them. */
    private static List<String> tracesUpTo(String last, JobSpec spec) throws IOException {
        List<String> arrived = new ArrayList<>();
        try (ReportReader reader = new ReportReader(spec.kafka(), spec.topics().reports(), arrived::add)) {
            while (!arrived.contains(last) || !reader.caughtUp()) {
                reader.poll(Duration.ofMillis(100))
                        .forEach(entry -> arrived.add(entry.report().trace()));
            }
        }
        return arrived;
    }

    private static OutputRecord report(String trace) {
        return OutputRecord.report(new Report.Gap(trace, 0, 0, ""));
    }

    /** A transaction as it comes out of a checkpoint. */
    private static PendingTransaction pending(long number, OutputRecord... records) throws IOException {
        PendingTransaction.Builder builder = new PendingTransaction.Builder();
        for (OutputRecord record : records) {
            builder.add(record);
        }
        PendingTransaction.Serializer serializer = new PendingTransaction.Serializer();
        return serializer.deserialize(
                serializer.getVersion(), serializer.serialize(builder.build(TRANSACTIONAL_ID, number)));
    }

    /** Flink drops a request that is failed, and reorders one that is retried, so the committer may do neither. */
    @SuppressWarnings("unchecked")
    private static void commit(ReportCommitter committer, PendingTransaction... transactions) throws Exception {
        List<CommitRequest<PendingTransaction>> requests = new ArrayList<>();
        for (PendingTransaction pending : transactions) {
            requests.add((CommitRequest<PendingTransaction>) Proxy.newProxyInstance(
                    ReportCommitterIT.class.getClassLoader(),
                    new Class<?>[] {CommitRequest.class},
                    (proxy, method, args) -> {
                        assertThat(method.getName()).isEqualTo("getCommittable");
                        return pending;
                    }));
        }
        committer.commit(requests);
    }
}
