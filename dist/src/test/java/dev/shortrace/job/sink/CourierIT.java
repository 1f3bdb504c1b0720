package dev.shortrace.job.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.cli.embedded.EmbeddedBroker;
import dev.shortrace.connectors.kafka.ReportReader;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.connectors.report.Report;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.JobSpec;
import dev.shortrace.job.RaceJob;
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

/** The moments of a crash that a test of the whole job would hit only by luck. It is here because the broker is. */
@Timeout(600)
class CourierIT {
    private static final String LANE = "lane";

    private final Counter failures = new SimpleCounter();

    @Test
    void eachParcelArrivesOnceWhereverItsCourierDied(@TempDir Path folder) throws Exception {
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
            try (Courier first = new Courier(spec, failures);
                    Courier second = new Courier(spec, failures);
                    Producer<byte[], byte[]> crashed = spec.kafka().producer(Map.of("transactional.id", LANE))) {
                deliver(first, parcel(1, report("one")));

                // A courier dies with the second parcel half written, and the job restores a checkpoint with both.
                crashed.initTransactions();
                crashed.beginTransaction();
                crashed.send(new ProducerRecord<>(
                                spec.topics().reports(), report("two").value()))
                        .get();
                deliver(second, parcel(1, report("one")), parcel(2, report("two")));
                assertThat(failures.getCount()).isZero();

                // The first was only cut off, and has been fenced since.
                deliver(first, parcel(2, report("two")), parcel(3, report("three")));
                assertThat(failures.getCount()).isEqualTo(1);

                Parcel tooLarge = parcel(4, report("four"), new Outgoing("t", new byte[2 << 20], null, 0, 0, 0));
                assertThatThrownBy(() -> deliver(first, tooLarge)).hasMessageContaining("cannot write reports");
                assertThat(failures.getCount()).isEqualTo(3);
                deliver(first, parcel(4, report("four")));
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

    private static Outgoing report(String trace) {
        return Outgoing.report(new Report.Gap(trace, 0, 0, ""));
    }

    /** A parcel as it comes out of a checkpoint. */
    private static Parcel parcel(long number, Outgoing... records) throws IOException {
        Parcel.Packer packer = new Parcel.Packer();
        for (Outgoing record : records) {
            packer.add(record);
        }
        Parcel.Serializer serializer = new Parcel.Serializer();
        return serializer.deserialize(serializer.getVersion(), serializer.serialize(packer.seal(LANE, number)));
    }

    /** Flink drops a parcel whose request is failed, and reorders one that is retried, so the courier may do neither. */
    @SuppressWarnings("unchecked")
    private static void deliver(Courier courier, Parcel... parcels) throws Exception {
        List<CommitRequest<Parcel>> requests = new ArrayList<>();
        for (Parcel parcel : parcels) {
            requests.add((CommitRequest<Parcel>) Proxy.newProxyInstance(
                    CourierIT.class.getClassLoader(), new Class<?>[] {CommitRequest.class}, (proxy, method, args) -> {
                        assertThat(method.getName()).isEqualTo("getCommittable");
                        return parcel;
                    }));
        }
        courier.commit(requests);
    }
}
