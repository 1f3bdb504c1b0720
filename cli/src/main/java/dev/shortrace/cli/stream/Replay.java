package dev.shortrace.cli.stream;

import dev.shortrace.analysis.Report;
import dev.shortrace.broker.EmbeddedBroker;
import dev.shortrace.cli.console.Outcome;
import dev.shortrace.cli.console.ProgressLine;
import dev.shortrace.cli.embedded.EmbeddedCluster;
import dev.shortrace.cli.embedded.Teardown;
import dev.shortrace.cli.output.ReportWriter;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.ReportReader;
import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.connectors.kafka.TracePublisher;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.RaceJob;
import dev.shortrace.job.options.JobSpec;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.api.common.JobID;
import org.jspecify.annotations.Nullable;

/**
 * Runs traces through Kafka and the Flink job, and writes what {@code analyze} would.
 *
 * <p>It uses topics of its own and deletes them, so it disturbs no job on the same broker and no earlier run disturbs
 * it. They have one partition and the traces are sent one after another, so reports come back in {@code analyze}'s
 * order. A trace's key is its place in the list, because not every path is a valid key.
 */
public final class Replay {
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(1);

    private final List<TraceInput> traces;
    private final ReportWriter writer;
    private final Outcome outcome;
    private final ProgressLine progress = new ProgressLine();
    private final AtomicInteger finished = new AtomicInteger();
    private volatile @Nullable Throwable uploadFailure;

    private Replay(List<TraceInput> traces, ReportWriter writer, Outcome outcome) {
        this.outcome = outcome;
        this.traces = traces;
        this.writer = writer;
    }

    /**
     * Returns the exit status.
     *
     * @param external the cluster to use; null for a broker in this process
     */
    public static int run(
            List<TraceInput> traces,
            Settings settings,
            @Nullable KafkaAccess external,
            ReportWriter writer,
            Outcome outcome)
            throws IOException {
        Replay replay = new Replay(traces, writer, outcome);
        try (Teardown teardown = new Teardown()) {
            replay.run(settings, external, teardown);
        } finally {
            replay.progress.clear();
        }
        return replay.outcome.status();
    }

    private void run(Settings settings, @Nullable KafkaAccess external, Teardown teardown) throws IOException {
        progress.show("Starting Kafka and Flink");
        String name = "shortrace.replay-" + UUID.randomUUID();
        Topics topics = new Topics(name + ".events", name + ".reports", name + ".dead-letters");
        Path folder = teardown.temporaryFolder();
        KafkaAccess kafka;
        EmbeddedCluster cluster;
        if (external == null) {
            Teardown.Starter<EmbeddedBroker> broker =
                    teardown.startInBackground(() -> EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of()));
            cluster = teardown.start(() -> EmbeddedCluster.start(folder.resolve("flink"), Map.of()));
            kafka = broker.start().access();
        } else {
            kafka = external;
            teardown.start(() -> deleter(external, topics));
            cluster = teardown.start(() -> EmbeddedCluster.start(folder.resolve("flink"), Map.of()));
        }
        create(kafka, topics);
        TracePublisher publisher = teardown.start(() -> new TracePublisher(kafka, topics.events()));
        Thread uploader = new Thread(() -> upload(publisher), "shortrace-upload");
        uploader.setDaemon(true);
        uploader.start();

        JobSpec spec =
                new JobSpec(name, kafka, topics, settings, JobSpec.Start.EARLIEST, Duration.ZERO, PROGRESS_INTERVAL, 0);
        EmbeddedCluster.Job job = cluster.submit(
                new JobID(),
                spec,
                Map.of(
                        "execution.checkpointing.dir",
                        "file:" + folder.resolve("checkpoints"),
                        "execution.checkpointing.interval",
                        "500 ms",
                        RaceJob.COMMIT_RETRY_TIME.key(),
                        "0 s",
                        "restart-strategy.type",
                        "fixed-delay",
                        "restart-strategy.fixed-delay.attempts",
                        "2"));
        try (ReportReader reader = new ReportReader(kafka, topics.reports(), foreign -> {})) {
            collect(reader, job);
        }
    }

    private static void create(KafkaAccess kafka, Topics topics) throws IOException {
        try (TopicAdmin admin = new TopicAdmin(kafka)) {
            admin.ensure(topics.events(), 1, Map.of("cleanup.policy", "delete", "retention.bytes", "-1"));
            admin.ensureOutput(topics.reports());
        }
    }

    /** Checks that someone else's cluster answers, and returns what deletes the topics from it. */
    private static Closeable deleter(KafkaAccess kafka, Topics topics) throws IOException {
        try (TopicAdmin admin = new TopicAdmin(kafka)) {
            admin.connect();
        }
        return () -> {
            try (TopicAdmin admin = new TopicAdmin(kafka)) {
                admin.connect();
                admin.delete(topics.all());
            }
        };
    }

    private void upload(TracePublisher publisher) {
        try {
            for (int i = 0; i < traces.size(); i++) {
                int place = i;
                Upload.send(traces.get(i), publisher.begin(Integer.toString(i)), true, sent -> finished.get() <= place);
            }
            publisher.flush();
        } catch (IOException | RuntimeException | Error e) {
            uploadFailure = e;
        }
    }

    private void collect(ReportReader reader, EmbeddedCluster.Job job) throws IOException {
        Relay relay = new Relay();
        while (finished.get() < traces.size()) {
            Throwable failure = uploadFailure;
            if (failure != null) {
                throw failure instanceof IOException known ? known : new IOException(failure.toString(), failure);
            }
            job.checkAlive();
            for (ReportReader.Entry entry : reader.poll(POLL)) {
                entry.report().accept(relay);
            }
            writer.flush();
        }
    }

    /** Writes each report under the id of its trace. */
    private final class Relay implements Report.Visitor<IOException> {
        @Override
        public void found(Report.Found found) throws IOException {
            write(found);
        }

        @Override
        public void gap(Report.Gap gap) throws IOException {
            if (gap.trace().isEmpty()) {
                throw new IOException(gap.cause());
            }
            write(gap);
        }

        @Override
        public void rejected(Report.Rejected rejected) throws IOException {
            write(rejected);
        }

        @Override
        public void progress(Report.Progress going) {
            progress.events(idOf(going), going.totals().events());
        }

        @Override
        public void finished(Report.Finished end) throws IOException {
            write(end);
            finished.incrementAndGet();
        }

        private void write(Report keyed) throws IOException {
            Report report = keyed.withTrace(idOf(keyed));
            progress.clear();
            writer.write(report);
            outcome.see(report);
        }

        private String idOf(Report keyed) {
            return traces.get(Integer.parseInt(keyed.trace())).id();
        }
    }
}
