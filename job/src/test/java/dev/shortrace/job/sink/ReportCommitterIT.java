package dev.shortrace.job.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.analysis.Report;
import dev.shortrace.broker.EmbeddedBroker;
import dev.shortrace.connectors.kafka.ReportReader;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.RaceJob;
import dev.shortrace.job.options.JobSpec;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.connector.sink2.Committer.CommitRequest;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.SimpleCounter;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The moments of a crash that a test of the whole job would hit only by luck. */
@Timeout(600)
class ReportCommitterIT {
    private static final String TRANSACTIONAL_ID = "writer";

    private final Counter failures = new SimpleCounter();

    @Test
    void eachTransactionArrivesOnceWhereverItsCommitterDied(@TempDir Path folder) throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder, 0, Map.of())) {
            JobSpec spec = new JobSpec(
                    "job",
                    broker.access(),
                    Topics.DEFAULT,
                    Settings.DEFAULT,
                    JobSpec.Start.EARLIEST,
                    Duration.ZERO,
                    Duration.ZERO,
                    0);
            RaceJob.prepare(spec);
            try (ReportCommitter first = new ReportCommitter(spec, failures);
                    ReportCommitter second = new ReportCommitter(spec, failures);
                    Producer<byte[], byte[]> crashed =
                            spec.kafka().producer(Map.of("transactional.id", TRANSACTIONAL_ID))) {
                commit(first, pending(1, report("one")));

                // A committer dies with the second transaction half written, and the job restores a checkpoint with
                // both.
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

                PendingTransaction tooLarge =
                        pending(4, report("four"), new OutputRecord("t", new byte[2 << 20], null, 0, 0, 0));
                assertThatThrownBy(() -> commit(first, tooLarge)).hasMessageContaining("cannot write reports");
                assertThat(failures.getCount()).isEqualTo(3);
                commit(first, pending(4, report("four")));
            }

            List<String> arrived = new ArrayList<>();
            try (ReportReader reader =
                    new ReportReader(spec.kafka(), spec.topics().reports(), arrived::add)) {
                while (!arrived.contains("four") || !reader.caughtUp()) {
                    reader.poll(Duration.ofMillis(100))
                            .forEach(entry -> arrived.add(entry.report().trace()));
                }
            }
            assertThat(arrived).containsExactly("one", "two", "three", "four");
        }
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

    /** Flink drops a transaction whose request is failed, and reorders one that is retried, so the committer may do neither. */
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
