package dev.shortrace.dist;

import static dev.shortrace.dist.Pipeline.kinds;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.analysis.Report;
import dev.shortrace.cli.embedded.DataFolder;
import dev.shortrace.cli.embedded.EmbeddedCluster;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.connectors.kafka.TracePublisher;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.options.JobSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The job on a real broker and cluster, through failures. */
@Timeout(600)
@ExtendWith(Pipeline.Shared.class)
class StreamingJobIT {
    private static final Settings SETTINGS = Settings.DEFAULT.withWindow(30_000);
    private static final String FIRST = "T1|w(x)|1";
    private static final String SECOND = "T2|w(x)|2";
    private static final String END = "#!end";

    private final Pipeline pipeline;

    @TempDir
    Path folder;

    private EmbeddedCluster.Job job;

    StreamingJobIT(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    @AfterEach
    void cancel() throws IOException {
        if (job != null) {
            job.cancel();
        }
    }

    @Test
    void losingTheTaskManagerAndThenTheBrokerInMidTraceChangesNoReport() throws Exception {
        JobSpec spec = pipeline.job("failures", SETTINGS);
        job = pipeline.submit(spec, Map.of());
        try (RacyTraces traces = new RacyTraces(folder, 5, 400_000);
                TracePublisher publisher = new TracePublisher(spec.kafka(), "failures.events");
                CommittedReports reports = pipeline.reports(spec)) {
            List<Report> expected = traces.expected(SETTINGS);
            traces.sendUpTo(20, publisher);
            reports.awaitPercent(15, expected);
            traces.sendUpTo(50, publisher);
            pipeline.cluster.replaceTaskManager();
            reports.awaitPercent(45, expected);
            traces.sendUpTo(80, publisher);
            pipeline.restartBroker();
            traces.sendUpTo(100, publisher);

            reports.assertEqualTo(expected);
        }
        List<String> failures = new ArrayList<>();
        job.newFailures(failures::add);
        assertThat(failures).isNotEmpty();
    }

    @Test
    void fiftyTracesGoOnFromASavepointAtParallelismTwo() throws Exception {
        JobSpec spec = pipeline.job("rescale", SETTINGS);
        job = pipeline.submit(spec, Map.of());
        try (RacyTraces traces = new RacyTraces(folder, 50, 32_000);
                TracePublisher publisher = new TracePublisher(spec.kafka(), "rescale.events");
                CommittedReports reports = pipeline.reports(spec)) {
            List<Report> expected = traces.expected(SETTINGS);
            traces.sendUpTo(25, publisher);
            reports.awaitPercent(20, expected);
            traces.sendUpTo(50, publisher);
            String savepoint = job.stopWithSavepoint(folder);
            traces.sendUpTo(100, publisher);

            JobSpec changed =
                    pipeline.job("rescale", SETTINGS.withAlgorithm(Algorithm.HB).withWindow(2));
            job = pipeline.submit(changed, Map.of("parallelism.default", "2", DataFolder.RESUME_FROM, savepoint));

            reports.assertEqualTo(expected);
        }
    }

    @Test
    void aFloodOfReportsArrivesWholeAndInOrder() throws Exception {
        int events = 60_000;
        JobSpec spec = pipeline.job("flood", SETTINGS.withEveryEvent(true));
        pipeline.send(spec, "flood", (FIRST + "\n" + SECOND + "\n").repeat(events / 2), END);
        job = pipeline.submit(spec, Map.of());

        try (CommittedReports reports = pipeline.reports(spec)) {
            List<Report> all = reports.await(1, Report.Finished.class);
            assertThat(all.size()).isEqualTo(events);
            for (int i = 1; i < events; i++) {
                assertThat(((Report.Found) all.get(i - 1))
                                .asRace()
                                .orElseThrow()
                                .second()
                                .index())
                        .isEqualTo(i);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, SavepointFixture.LATEST})
    void theSavepointOfEachVersionOpens(int version) throws Exception {
        if (version == SavepointFixture.LATEST && Boolean.getBoolean("shortrace.writeSavepoint")) {
            SavepointFixture.write(folder);
        }
        job = SavepointFixture.restoreAndCheck(pipeline, version);
    }

    @Test
    void badRecordsGoToTheDeadLetterTopicAndDisturbNoOtherTrace() throws Exception {
        JobSpec spec = pipeline.job("bad", SETTINGS);
        pipeline.send(spec, "good", FIRST);
        pipeline.send(spec, "bad", FIRST, "nonsense", null, SECOND, END);
        pipeline.send(spec, null, FIRST);
        pipeline.send(spec, "good", SECOND, END);
        job = pipeline.submit(spec, Map.of());

        try (CommittedReports reports = pipeline.reports(spec)) {
            reports.await(3, Report.Rejected.class);
            List<Report> all = reports.await(2, Report.Finished.class);
            assertThat(kinds(all, "good")).containsExactly("Found", "Finished");
            assertThat(kinds(all, "bad")).containsExactly("Rejected", "Gap", "Rejected", "Finished");
        }
        pipeline.awaitMetric(job, "rejectedRecords", 3);
        List<ConsumerRecord<byte[], byte[]>> letters = new ArrayList<>();
        try (Consumer<byte[], byte[]> consumer = spec.kafka().consumer(Map.of())) {
            consumer.assign(List.of(new TopicPartition("bad.dead-letters", 0)));
            while (letters.size() < 3) {
                consumer.poll(Duration.ofSeconds(1)).forEach(letters::add);
            }
        }
        assertThat(letters).map(letter -> header(letter, "offset")).containsExactly("2", "3", "6");
        assertThat(letters.get(0).value()).asString(UTF_8).isEqualTo("nonsense");
        assertThat(header(letters.get(0), "cause")).contains("line 1");
        assertThat(header(letters.get(2), "cause")).contains("key");
    }

    @Test
    void retentionIsAGapAndAnAbortedTransactionIsNot() throws Exception {
        JobSpec spec = pipeline.job("holes", SETTINGS);
        job = pipeline.submit(spec, Map.of());
        try (CommittedReports reports = pipeline.reports(spec);
                Producer<byte[], byte[]> producer = spec.kafka().producer(Map.of("transactional.id", "holes"));
                Admin admin = spec.kafka().admin()) {
            pipeline.send(spec, "cut", FIRST);
            producer.initTransactions();
            for (String event : List.of(FIRST, "aborted", SECOND)) {
                producer.beginTransaction();
                producer.send(Pipeline.record(spec, "whole", event)).get();
                if (event.equals("aborted")) {
                    producer.abortTransaction();
                } else {
                    producer.commitTransaction();
                }
            }
            pipeline.send(spec, "whole", END);
            assertThat(kinds(reports.await(1, Report.Finished.class), "whole")).containsExactly("Found", "Finished");

            String savepoint = job.stopWithSavepoint(folder);
            pipeline.send(spec, "cut", "T1|fork(T2)|3");
            admin.deleteRecords(Map.of(new TopicPartition("holes.events", 0), RecordsToDelete.beforeOffset(-1)))
                    .all()
                    .get();
            pipeline.send(spec, "cut", SECOND, END);
            job = pipeline.submit(spec, Map.of(DataFolder.RESUME_FROM, savepoint));

            List<Report> all = reports.await(2, Report.Finished.class);
            assertThat(kinds(all, "cut")).containsExactly("Gap", "Finished");
            assertThat(all)
                    .filteredOn(report -> report.trace().isEmpty())
                    .extracting("cause")
                    .containsExactly("retention removed offsets 8 to 8 of holes.events-0 before they were read");
        }
    }

    @Test
    void aJobStartedAtTheLatestRecordMarksItsLateStartAndEndsAnIdleTrace() throws Exception {
        JobSpec usual = pipeline.job("late", SETTINGS);
        JobSpec spec = new JobSpec(
                "late",
                usual.kafka(),
                usual.topics(),
                SETTINGS,
                JobSpec.Start.LATEST,
                Duration.ofSeconds(1),
                Duration.ZERO,
                0);
        pipeline.send(spec, "a", FIRST);
        job = pipeline.submit(spec, Map.of());
        try (Admin admin = spec.kafka().admin();
                CommittedReports reports = pipeline.reports(spec)) {
            while (admin.listConsumerGroupOffsets("late")
                    .partitionsToOffsetAndMetadata()
                    .get()
                    .isEmpty()) {
                Thread.sleep(100);
            }
            pipeline.send(spec, "a", SECOND);

            assertThat(kinds(reports.await(1, Report.Finished.class), "a")).containsExactly("Gap", "Gap", "Finished");
        }
    }

    @Test
    void aBadClientPropertyIsRefusedBeforeTheJobStarts() {
        KafkaAccess kafka = new KafkaAccess(pipeline.kafka().bootstrapServers(), Map.of("compression.type", "zip"));

        assertThatThrownBy(kafka::validate).hasMessageContaining("zip for configuration compression.type");
    }

    @Test
    void aCompactedTopicIsRefused() throws IOException {
        try (TopicAdmin admin = new TopicAdmin(pipeline.kafka())) {
            admin.ensure("compact.events", 1, Map.of("cleanup.policy", "compact"));
        }

        assertThatThrownBy(() -> pipeline.job("compact", SETTINGS)).hasMessageContaining("compact.events is compacted");
    }

    private static String header(ConsumerRecord<byte[], byte[]> letter, String name) {
        return new String(letter.headers().lastHeader("shortrace." + name).value(), UTF_8);
    }
}
