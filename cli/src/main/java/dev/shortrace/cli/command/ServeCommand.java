package dev.shortrace.cli.command;

import dev.shortrace.analysis.options.Quantities;
import dev.shortrace.broker.EmbeddedBroker;
import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import dev.shortrace.cli.embedded.DataFolder;
import dev.shortrace.cli.embedded.EmbeddedCluster;
import dev.shortrace.cli.embedded.Teardown;
import dev.shortrace.cli.web.LivePage;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.ReportReader;
import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.job.RaceJob;
import dev.shortrace.job.options.JobOptions;
import dev.shortrace.job.options.JobSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code shortrace serve}. */
@Command(
        name = "serve",
        description = {
            "Runs the job and the live page until it is stopped.",
            "Without --bootstrap-servers it runs a Kafka broker too."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  shortrace serve --data-dir data",
            "  shortrace serve --config shortrace.properties",
            "  shortrace serve --page-only --bootstrap-servers kafka:9092"
        })
public final class ServeCommand implements Callable<Integer> {
    private static final Duration POLL = Duration.ofSeconds(1);
    private static final int HIGHEST_PORT = 65535;
    private static final long SMALLEST_SEGMENT = 2 << 20;
    private static final long LARGEST_SEGMENT = 128 << 20;

    @Mixin
    private JobOptions options;

    @Mixin
    private SuppressionOptions suppressions;

    @Mixin
    private SourceOptions sources;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description =
                    "Keep checkpoints and the broker's records here, and resume from them. Default: keep nothing.")
    private @Nullable Path dataDir;

    @Option(names = "--port", paramLabel = "PORT", description = "The page's port; 0 for any. Default: 8080.")
    private int port = 8080;

    @Option(names = "--host", paramLabel = "HOST", description = "The page's address. Default: 127.0.0.1.")
    private String host = "127.0.0.1";

    @Option(
            names = "--allow-host",
            paramLabel = "NAME",
            split = ",",
            description = "A further name that the page answers to, such as a proxy's. May be repeated.")
    private List<String> allowedHosts = new ArrayList<>();

    @Option(names = "--page-only", description = "Run no job: show the reports of one that runs elsewhere.")
    private boolean pageOnly;

    @Option(names = "--kafka-port", paramLabel = "PORT", description = "The broker's port; 0 for any. Default: 9092.")
    private int kafkaPort = 9092;

    @Option(
            names = "--retention-size",
            paramLabel = "BYTES",
            converter = Quantities.Memory.class,
            description = "What the broker keeps of each partition before it drops the oldest. Default: 2G.")
    private long retentionSize = 2L << 30;

    @Override
    public Integer call() throws IOException {
        checkPort("--port", port);
        checkPort("--kafka-port", kafkaPort);
        KafkaAccess external =
                pageOnly ? options.kafka().required() : options.kafka().named();
        Function<KafkaAccess, JobSpec> job = options.job(suppressions.load());
        Map<String, String> flink = options.flinkSettings();
        List<Path> folders = sources.folders();
        try (Teardown teardown = new Teardown()) {
            LivePage page = teardown.start(() -> LivePage.start(host, port, folders, allowedHosts));
            if (external != null && pageOnly) {
                try (TopicAdmin admin = new TopicAdmin(external)) {
                    admin.connect();
                    admin.ensureOutput(options.topics().reports());
                }
                return show(external, page, null);
            }
            Path root = dataDir != null ? dataDir : teardown.temporaryFolder();
            DataFolder data = teardown.start(() -> DataFolder.open(root));
            KafkaAccess kafka = external != null
                    ? external
                    : teardown.start(() -> startBroker(data)).access();
            return show(kafka, page, startJob(job.apply(kafka), flink, data, teardown));
        }
    }

    private EmbeddedBroker startBroker(DataFolder data) throws IOException {
        // Retention deletes whole segments, so they have to be small beside the limit.
        long segment = Math.max(SMALLEST_SEGMENT, Math.min(LARGEST_SEGMENT, retentionSize / 8));
        return EmbeddedBroker.start(
                data.kafka(),
                kafkaPort,
                Map.of(
                        "log.retention.bytes", Long.toString(retentionSize),
                        "log.segment.bytes", Long.toString(segment)));
    }

    private EmbeddedCluster.Job startJob(JobSpec spec, Map<String, String> flink, DataFolder data, Teardown teardown)
            throws IOException {
        Map<String, String> resume =
                data.resume(RaceJob.prepare(spec), spec.topics().events());
        EmbeddedCluster cluster = teardown.start(() -> EmbeddedCluster.start(data.scratch(), flink));
        flink.putAll(resume);
        EmbeddedCluster.Job job = cluster.submit(DataFolder.JOB, spec, flink);
        if (dataDir == null) {
            say("Data:    not kept; --data-dir keeps it across restarts");
        } else {
            say("Data:    " + dataDir + (resume.containsKey(DataFolder.RESUME_FROM) ? ", resumed" : ""));
        }
        say("Metrics: " + cluster.restAddress() + "/jobs/" + DataFolder.JOB);
        return job;
    }

    /** Feeds the page until the process is stopped or something fails. */
    private int show(KafkaAccess kafka, LivePage page, EmbeddedCluster.@Nullable Job job) throws IOException {
        try (ReportReader reader = new ReportReader(kafka, options.topics().reports(), page::skipped)) {
            say("Kafka:   " + kafka.bootstrapServers());
            say("Page:    " + page.url());
            long checked = System.nanoTime();
            while (true) {
                for (ReportReader.Entry entry : reader.poll(POLL)) {
                    page.accept(entry.report(), entry.timeMillis());
                }
                if (job != null && System.nanoTime() - checked > POLL.toNanos()) {
                    checked = System.nanoTime();
                    job.checkAlive();
                    job.newFailures(cause -> say("shortrace: warning: the job failed and restarts: " + cause));
                }
            }
        }
    }

    private static void checkPort(String option, int number) {
        if (number < 0 || number > HIGHEST_PORT) {
            throw new CommandException(ExitStatus.BAD_INPUT, option + " must be from 0 to 65535, not " + number);
        }
    }

    private static void say(String line) {
        System.err.println(line);
    }
}
