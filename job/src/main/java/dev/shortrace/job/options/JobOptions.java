package dev.shortrace.job.options;

import dev.shortrace.analysis.options.DetectorOptions;
import dev.shortrace.analysis.options.Quantities;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Suppressions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.flink.util.TimeUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** The configuration of a long-running job, for {@code serve} and the job jar alike. A flag wins over the file. */
public final class JobOptions {
    private static final String KAFKA_PREFIX = "kafka.";
    private static final String FLINK_PREFIX = "flink.";

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private TopicOptions topics;

    @Mixin
    private DetectorOptions detector;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "The job's name and Kafka consumer group. Default: shortrace.")
    private String name = "shortrace";

    @Option(
            names = "--parallelism",
            paramLabel = "N",
            description = "How many traces are analysed at once. Default: 1.")
    private @Nullable Integer parallelism;

    @Option(
            names = "--start",
            paramLabel = "WHERE",
            description = "Where a job with no saved state begins: committed, earliest or latest. Default: committed.")
    private JobSpec.Start start = JobSpec.Start.COMMITTED;

    @Option(
            names = "--checkpoint-interval",
            paramLabel = "TIME",
            converter = Time.class,
            description = "A report waits for the next checkpoint. Default: 1s.")
    private @Nullable Duration checkpointInterval;

    @Option(
            names = "--idle-timeout",
            paramLabel = "TIME",
            converter = Time.class,
            description = "The silence that ends a trace, or 0 for never. Default: 10min.")
    private Duration idleTimeout = Duration.ofMinutes(10);

    @Option(
            names = "--progress-interval",
            paramLabel = "TIME",
            converter = Time.class,
            description = "How often an active trace reports its totals, or 0 for never. Default: 5s.")
    private Duration progressInterval = Duration.ofSeconds(5);

    @Option(
            names = "--max-live-state",
            paramLabel = "BYTES",
            converter = Quantities.Memory.class,
            description = "Heap for all the detectors of a TaskManager, as 2G. Default: two fifths of its heap.")
    private long maxLiveState;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    private final Map<String, String> flinkFromFile = new HashMap<>();

    /** Picocli applies defaults after the arguments, so the file can supply them wherever this option stands. */
    @Option(
            names = "--config",
            paramLabel = "FILE",
            description =
                    "A properties file of these options without their dashes, and of kafka.* and flink.* settings.")
    void readConfig(Path file) {
        Map<String, String> forKafka = new HashMap<>();
        Map<String, String> defaults = new HashMap<>();
        PropertiesFile.read(command, "--config", file).forEach((key, value) -> {
            OptionSpec option = command.optionsMap().get("--" + key);
            if (key.startsWith(KAFKA_PREFIX)) {
                forKafka.put(key.substring(KAFKA_PREFIX.length()), value);
            } else if (key.startsWith(FLINK_PREFIX)) {
                flinkFromFile.put(key.substring(FLINK_PREFIX.length()), value.strip());
            } else if (option == null || option.usageHelp() || option.versionHelp() || key.equals("config")) {
                // A line that has slipped out of a password may be all key.
                String shown = key.matches("[a-z][a-z.-]*") ? "'" + key + "'" : "(not shown: it may be a secret)";
                throw usage("--config " + file + ": unknown setting " + shown);
            } else {
                defaults.put(option.longestName(), value.strip());
            }
        });
        kafka.inherit(forKafka);
        command.defaultValueProvider(arg -> arg instanceof OptionSpec named ? defaults.get(named.longestName()) : null);
    }

    public KafkaOptions kafka() {
        return kafka;
    }

    public Topics topics() {
        return topics.topics();
    }

    /** Checks every option now. The job is complete once it is given a cluster, which may not be running yet. */
    public Function<KafkaAccess, JobSpec> job(Suppressions suppressions) {
        if (!name.matches("[a-zA-Z0-9._-]{1,100}")) {
            throw usage("--name takes up to 100 letters, digits, '.', '_' and '-'");
        }
        Topics names = topics();
        Settings settings = detector.forAnyHeap().withSuppressions(suppressions);
        return access -> new JobSpec(name, access, names, settings, start, idleTimeout, progressInterval, maxLiveState);
    }

    /** The Flink settings that the user gave. */
    public Map<String, String> flinkSettings() {
        Map<String, String> settings = new HashMap<>(flinkFromFile);
        if (parallelism != null) {
            if (parallelism < 1 || parallelism > JobSpec.MAX_PARALLELISM) {
                throw usage("--parallelism must be from 1 to " + JobSpec.MAX_PARALLELISM + ", not " + parallelism);
            }
            settings.put("parallelism.default", parallelism.toString());
        }
        if (checkpointInterval != null) {
            if (checkpointInterval.toMillis() < 10) {
                throw usage("--checkpoint-interval must be 10ms or more: without checkpoints no report is written");
            }
            settings.put("execution.checkpointing.interval", checkpointInterval.toMillis() + " ms");
        }
        return settings;
    }

    private ParameterException usage(String message) {
        return new ParameterException(command.commandLine(), message);
    }

    static final class Time implements ITypeConverter<Duration> {
        private static final Duration LONGEST = Duration.ofDays(3650);

        @Override
        public Duration convert(String text) {
            try {
                Duration time = TimeUtils.parseDuration(text);
                // Flink would read a bare number as milliseconds.
                boolean bare = text.matches("\\d+") && !time.isZero();
                if (!bare && !time.isNegative() && time.compareTo(LONGEST) <= 0) {
                    return time;
                }
            } catch (IllegalArgumentException | ArithmeticException e) {
                throw notATime(text);
            }
            throw notATime(text);
        }

        private static TypeConversionException notATime(String text) {
            return new TypeConversionException("'" + text + "' is no time: write it as 500ms, 30s, 10min, 2h or 1d");
        }
    }
}
