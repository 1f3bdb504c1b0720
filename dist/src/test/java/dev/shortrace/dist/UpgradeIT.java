package dev.shortrace.dist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.analysis.Report;
import dev.shortrace.cli.embedded.DataFolder;
import dev.shortrace.cli.embedded.EmbeddedCluster;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.options.JobSpec;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * An upgrade in the order that the manual gives: first the job, and then the agents one by one.
 *
 * <p>Release 0.1.0 wrote both files of the fixture. Its agent recorded {@code old-agent.srb} from a program that races
 * on the fields {@code before}, {@code across} and {@code after}. Its job took the savepoint when it had read
 * {@link #LOCKS} and the batches up to the first race, and had committed that race.
 */
@Timeout(600)
@ExtendWith(Pipeline.Shared.class)
class UpgradeIT {
    private static final Path FIXTURE = Shortrace.CHECKOUT.resolve("dist/src/test/resources/upgrade-v1");
    private static final int BATCH_LENGTH_OFFSET = 8;

    /** A deadlock, for which that release did not look. */
    private static final String LOCKS = """
            T1|acq(a)|1
            T1|acq(b)|2
            T1|rel(b)|3
            T1|rel(a)|4
            T2|acq(b)|5
            T2|acq(a)|6
            T2|rel(a)|7
            T2|rel(b)|8
            """;

    @Test
    void theTracesOfAReleasedJobAndAgentGoOnBesideThoseOfANewAgent(Pipeline pipeline) throws Exception {
        JobSpec spec = pipeline.job("upgrade", Settings.DEFAULT);
        pipeline.send(spec, "locks", LOCKS);
        sendBatches(FIXTURE.resolve("old-agent.srb"), spec);
        pipeline.send(spec, "locks", "#!end");
        EmbeddedCluster.Job job = pipeline.submit(spec, Map.of(DataFolder.RESUME_FROM, "file:" + FIXTURE));

        Shortrace.Result newAgent =
                AgentIT.record("service=new,include=dev.shortrace.dist,lossless=true,bootstrap-servers=" + spec.kafka()
                        + ",events-topic=" + spec.topics().events());

        assertThat(newAgent.status()).as(newAgent.err()).isZero();
        try (CommittedReports reports = pipeline.reports(spec)) {
            assertThat(reports.await(3, Report.Finished.class))
                    .map(report -> report.trace().replaceAll("/.*", "") + ": " + describe(report))
                    .containsExactlyInAnyOrder(
                            "locks: Deadlock",
                            "locks: 0 racy events",
                            "old: race on across",
                            "old: race on after",
                            "old: 3 racy events",
                            "new: race on shared",
                            "new: 1 racy events");
        } finally {
            job.cancel();
        }
    }

    /** Sends the batches as the agent would, byte for byte. */
    private static void sendBatches(Path file, JobSpec spec) throws Exception {
        ByteBuffer batches = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        try (Producer<byte[], byte[]> producer = spec.kafka().producer(Map.of())) {
            while (batches.hasRemaining()) {
                byte[] batch = new byte[batches.getInt(batches.position() + BATCH_LENGTH_OFFSET)];
                batches.get(batch);
                producer.send(new ProducerRecord<>(spec.topics().events(), 0, "old/1".getBytes(UTF_8), batch));
            }
        }
    }

    private static String describe(Report report) {
        return report.asRace()
                .map(race -> "race on " + race.variable().replaceAll(".*\\.", ""))
                .or(() -> report.asFinding().map(finding -> finding.getClass().getSimpleName()))
                .or(() -> report.asFinished().map(end -> end.totals().racyEvents() + " racy events"))
                .orElse(report.toString());
    }
}
