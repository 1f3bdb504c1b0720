package dev.shortrace.job;

import dev.shortrace.connectors.kafka.KafkaUnavailableException;
import dev.shortrace.connectors.report.KnownFindings;
import dev.shortrace.job.options.JobOptions;
import dev.shortrace.job.options.JobSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.client.deployment.application.executors.EmbeddedExecutor;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The job jar's entry point. It throws instead of exiting, because it may run inside a JobManager. */
@Command(name = "shortrace-job", description = "Finds data races in the traces of a Kafka topic.")
public final class JobMain {
    @Mixin
    private JobOptions options;

    @Option(
            names = "--checkpoint-dir",
            paramLabel = "URI",
            description = "Storage that every node can reach. Default: the cluster's execution.checkpointing.dir.")
    private @Nullable String checkpointDir;

    @Option(names = "--suppressions", paramLabel = "FILE", description = "As for shortrace analyze.")
    private List<Path> suppressions = new ArrayList<>();

    @Option(names = "--baseline", paramLabel = "FILE", description = "As for shortrace analyze.")
    private List<Path> baselines = new ArrayList<>();

    @Option(names = "--help", usageHelp = true, description = "Show this help.")
    private boolean help;

    private JobMain() {}

    public static void main(String[] args) throws Exception {
        JobMain main = new JobMain();
        CommandLine line =
                new CommandLine(main).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
        line.parseArgs(args);
        if (main.help) {
            line.usage(System.out);
            return;
        }
        StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
        main.define(env, line);
        env.execute();
    }

    private void define(StreamExecutionEnvironment env, CommandLine line) throws IOException {
        JobSpec spec = options.job(KnownFindings.load(suppressions, baselines))
                .apply(options.kafka().required());
        Map<String, String> flink = options.flinkSettings();
        if (checkpointDir != null) {
            flink.put(CheckpointingOptions.CHECKPOINTS_DIRECTORY.key(), checkpointDir);
        }
        RaceJob.define(env, spec, flink);
        if (env.getConfiguration().get(CheckpointingOptions.CHECKPOINTS_DIRECTORY) == null) {
            throw new ParameterException(
                    line, "Give --checkpoint-dir, or set execution.checkpointing.dir in the cluster's configuration");
        }
        try {
            RaceJob.prepare(spec);
        } catch (KafkaUnavailableException outage) {
            // Whoever types flink run can try again. Inside a JobManager an exception would end the job for good.
            if (!EmbeddedExecutor.NAME.equals(env.getConfiguration().get(DeploymentOptions.TARGET))) {
                throw outage;
            }
            LoggerFactory.getLogger(JobMain.class)
                    .warn("{}. The job starts, and restarts until Kafka is there", outage.getMessage());
        }
    }
}
