package dev.shortrace.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.cli.embedded.DataFolder;
import dev.shortrace.cli.embedded.EmbeddedCluster;
import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.connectors.report.ReportJson;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.options.JobSpec;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The job among the transactions, limits, retention and settings that real installations have. */
@Timeout(600)
@ExtendWith(Pipeline.Shared.class)
class KafkaFaultsIT {
    private static final String RACE = "T1|w(x)|1\nT2|w(x)|2\n#!end";

    private final Pipeline pipeline;

    @TempDir
    Path folder;

    private EmbeddedCluster.Job job;

    KafkaFaultsIT(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    @AfterEach
    void cancel() throws IOException {
        if (job != null) {
            job.cancel();
        }
    }

    @Test
    void recordsThatAreTooLargeForTheirTopicsStopNothing() throws Exception {
        try (TopicAdmin admin = new TopicAdmin(pipeline.kafka())) {
            admin.ensure("small.dead-letters", 1, Map.of("max.message.bytes", "65536"));
            admin.ensure("small.reports", 1, Map.of("max.message.bytes", "65536"));
        }
        JobSpec spec = pipeline.job("small", Settings.DEFAULT);
        pipeline.send(spec, "junk", "?".repeat(300_000));
        String name = "n".repeat(30_000);
        pipeline.send(spec, "long", "T1|w(" + name + ")|1" + name, "T2|w(" + name + ")|2" + name, "#!end");
        pipeline.send(spec, "healthy", RACE);
        job = pipeline.submit(spec, Map.of());

        try (CommittedReports reports = pipeline.reports(spec)) {
            List<Report> all = reports.await(2, Report.Finished.class);
            assertThat(Pipeline.kinds(all, "junk")).containsExactly("Rejected", "Gap");
            assertThat(Pipeline.kinds(all, "long")).containsExactly("Found", "Finished");
            assertThat(Pipeline.kinds(all, "healthy")).containsExactly("Found", "Finished");
        }
        assertThat(failures()).isEmpty();
    }

    @Test
    void theMarkersOfTransactionsAreNoLostEvents() throws Exception {
        JobSpec spec = pipeline.job("markers", Settings.DEFAULT);
        job = pipeline.submit(spec, Map.of());
        try (CommittedReports reports = pipeline.reports(spec);
                Producer<byte[], byte[]> producer = spec.kafka().producer(Map.of("transactional.id", "markers"))) {
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(Pipeline.record(spec, "aborted", RACE)).get();
            producer.abortTransaction();
            producer.beginTransaction();
            producer.send(Pipeline.record(spec, "first", RACE));
            producer.commitTransaction();
            awaitCommittedOffset(spec, 4);
            String savepoint = job.stopWithSavepoint(folder);
            trim(spec);
            pipeline.send(spec, "second", RACE);
            job = pipeline.submit(spec, Map.of(DataFolder.RESUME_FROM, savepoint));

            assertThat(reports.await(2, Report.Finished.class))
                    .map(report -> report.trace() + " " + report.getClass().getSimpleName())
                    .containsExactly("first Found", "first Finished", "second Found", "second Finished");
        }
    }

    @ParameterizedTest
    @CsvSource({"EARLIEST, true", "COMMITTED, true", "COMMITTED, false"})
    void aLossOnAPartitionThatWasNeverReadIsReportedAtOnce(JobSpec.Start start, boolean fromSavepoint)
            throws Exception {
        JobSpec usual = pipeline.job("unread-" + start + "-" + fromSavepoint, Settings.DEFAULT);
        JobSpec spec = with(usual, usual.topics(), start);
        job = pipeline.submit(spec, Map.of());
        awaitCommittedOffset(spec, 0);
        String savepoint = job.stopWithSavepoint(folder);
        pipeline.send(spec, "lost", "T1|w(x)|1", "#!end");
        trim(spec);
        job = pipeline.submit(spec, fromSavepoint ? Map.of(DataFolder.RESUME_FROM, savepoint) : Map.of());

        try (CommittedReports reports = pipeline.reports(spec)) {
            assertThat(reports.await(1, Report.Gap.class))
                    .extracting("cause")
                    .containsExactly("retention removed offsets 0 to 1 of "
                            + spec.topics().events() + "-0 before they were read");
        }
    }

    @Test
    void aTopicThatWasDeletedAndMadeAgainIsALoss() throws Exception {
        JobSpec spec = pipeline.job("remade", Settings.DEFAULT);
        pipeline.send(spec, "open", "T1|w(x)|1", "T1|w(x)|1");
        job = pipeline.submit(spec, Map.of());
        awaitCommittedOffset(spec, 2);
        String savepoint = job.stopWithSavepoint(folder);
        try (TopicAdmin admin = new TopicAdmin(spec.kafka());
                Admin client = spec.kafka().admin()) {
            admin.delete(List.of(spec.topics().events()));
            while (client.listTopics().names().get().contains(spec.topics().events())) {
                Thread.sleep(50);
            }
            admin.ensureEvents(spec.topics().events());
        }
        pipeline.send(spec, "open", "T2|w(x)|2\n#!end");
        job = pipeline.submit(spec, Map.of(DataFolder.RESUME_FROM, savepoint));

        try (CommittedReports reports = pipeline.reports(spec)) {
            List<Report> all = reports.await(1, Report.Finished.class);
            assertThat(all.get(0)).extracting("cause").isEqualTo("remade.events-0 went back from offset 2 to 0");
            assertThat(Pipeline.kinds(all, "open")).containsExactly("Gap", "Finished");
        }
    }

    @Test
    void aSavepointOfAnotherEventsTopicIsRefusedByName() throws Exception {
        JobSpec spec = pipeline.job("moved", Settings.DEFAULT);
        job = pipeline.submit(spec, Map.of());
        awaitCommittedOffset(spec, 0);
        String savepoint = job.stopWithSavepoint(folder);
        job = null;
        Topics other =
                new Topics("moved.other", spec.topics().reports(), spec.topics().deadLetters());

        EmbeddedCluster.Job refused =
                pipeline.submit(with(spec, other, spec.start()), Map.of(DataFolder.RESUME_FROM, savepoint));

        assertThatThrownBy(() -> {
                    while (true) {
                        refused.checkAlive();
                        Thread.sleep(50);
                    }
                })
                .hasMessageContaining("reads topic moved.events, and --events-topic is moved.other");
    }

    @Test
    void checkpointsStayAlignedWhateverTheSettingsSay() throws Exception {
        JobSpec spec = pipeline.job("aligned", Settings.DEFAULT);
        job = pipeline.submit(spec, Map.of("execution.checkpointing.unaligned.enabled", "true"));
        awaitCommittedOffset(spec, 0);

        assertThat(pipeline.rest(job, "/checkpoints/config").required("unaligned_checkpoints"))
                .hasToString("false");
    }

    @Test
    void reportsEndsAtASummaryOfALaterRelease() throws Exception {
        JobSpec spec = pipeline.job("future", Settings.DEFAULT);
        Report.Finished usual = new TraceAnalysis("detector", Settings.DEFAULT).finish(null);
        String summary = new String(ReportJson.encode(usual), StandardCharsets.UTF_8);
        List<String> records = List.of(
                "{\"type\":\"summary\",\"trace\":\"schema\",\"schema\":99}", summary.replace("syncp", "of-the-future"));
        try (Producer<byte[], byte[]> producer = spec.kafka().producer(Map.of())) {
            for (String record : records) {
                producer.send(new ProducerRecord<>("future.reports", record.getBytes(StandardCharsets.UTF_8)));
            }
        }

        Shortrace.Result unknownDetector = reportsOf("detector", spec);
        Shortrace.Result unknownSchema = reportsOf("schema", spec);

        assertThat(unknownDetector.status()).as(unknownDetector.err()).isZero();
        assertThat(unknownDetector.out()).contains("of-the-future");
        assertThat(unknownSchema.status()).isEqualTo(1);
        assertThat(unknownSchema.err()).contains("cannot read the trace's summary at offset 0", "99");
    }

    private static Shortrace.Result reportsOf(String trace, JobSpec spec) throws Exception {
        return Shortrace.run(
                "reports",
                "--bootstrap-servers",
                spec.kafka(),
                "--reports-topic",
                spec.topics().reports(),
                "--trace",
                trace,
                "--format",
                "jsonl");
    }

    /** The job commits its offsets once a checkpoint has them. */
    private static void awaitCommittedOffset(JobSpec spec, long offset) throws Exception {
        try (Admin admin = spec.kafka().admin()) {
            while (true) {
                OffsetAndMetadata committed = admin.listConsumerGroupOffsets(spec.name())
                        .partitionsToOffsetAndMetadata()
                        .get()
                        .get(new TopicPartition(spec.topics().events(), 0));
                if (committed != null && committed.offset() == offset) {
                    return;
                }
                Thread.sleep(50);
            }
        }
    }

    /** Removes all records of partition 0, as retention would. */
    private static void trim(JobSpec spec) throws Exception {
        try (Admin admin = spec.kafka().admin()) {
            admin.deleteRecords(Map.of(new TopicPartition(spec.topics().events(), 0), RecordsToDelete.beforeOffset(-1)))
                    .all()
                    .get();
        }
    }

    private static JobSpec with(JobSpec spec, Topics topics, JobSpec.Start start) {
        return new JobSpec(spec.name(), spec.kafka(), topics, spec.settings(), start, Duration.ZERO, Duration.ZERO, 0);
    }

    private List<String> failures() throws IOException {
        List<String> failures = new ArrayList<>();
        job.newFailures(failures::add);
        return failures;
    }
}
