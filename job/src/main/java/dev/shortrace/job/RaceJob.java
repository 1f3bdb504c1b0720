package dev.shortrace.job;

import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.job.options.JobSpec;
import dev.shortrace.job.sink.OutputRecord;
import dev.shortrace.job.sink.ReportSink;
import dev.shortrace.job.source.Bundle;
import dev.shortrace.job.source.Bundler;
import dev.shortrace.job.source.EventRecord;
import dev.shortrace.job.source.EventSource;
import dev.shortrace.job.trace.TraceOperator;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The Flink job.
 *
 * <pre>
 * events topic ─► source ─► bundler ══ by trace ══► detectors ─► sink ─► reports and dead-letter topics
 * </pre>
 *
 * The operators' uids are part of every savepoint, and never change.
 */
public final class RaceJob {
    /**
     * How long reports that cannot be written are tried again before the job fails. A restart takes the sink's metrics
     * with it, so the default outlasts Prometheus's usual scrape interval of a minute.
     */
    public static final ConfigOption<Duration> COMMIT_RETRY_TIME =
            ConfigOptions.key("shortrace.commit-retry-time").durationType().defaultValue(Duration.ofSeconds(75));

    /** Flink settings that apply unless the cluster or the user sets them. */
    private static final Map<String, String> DEFAULTS = Map.ofEntries(
            Map.entry("execution.checkpointing.interval", "1 s"),
            Map.entry("execution.checkpointing.incremental", "true"),
            Map.entry("execution.checkpointing.externalized-checkpoint-retention", "RETAIN_ON_CANCELLATION"),
            Map.entry("execution.checkpointing.tolerable-failed-checkpoints", "3"),
            Map.entry("restart-strategy.type", "exponential-delay"),
            Map.entry("restart-strategy.exponential-delay.max-backoff", "30 s"),
            Map.entry("state.backend.type", "rocksdb"),
            // Most chunks are replaced within seconds, too soon for compression to pay.
            Map.entry("state.backend.rocksdb.compression.per.level", "NO_COMPRESSION"));

    /** Flink settings that the job's guarantees rest on. */
    private static final Map<String, String> FIXED = Map.of(
            "execution.runtime-mode", "STREAMING",
            "execution.checkpointing.mode", "EXACTLY_ONCE",
            // After a rescale, the records inside an unaligned checkpoint may be overtaken by later ones of their
            // trace.
            "execution.checkpointing.unaligned.enabled", "false",
            "pipeline.generic-types", "false",
            "pipeline.max-parallelism", Integer.toString(JobSpec.MAX_PARALLELISM),
            "pipeline.object-reuse", "true");

    private RaceJob() {}

    /**
     * Checks that Kafka answers and its client properties are valid, and creates the topics that are missing.
     *
     * @return the Kafka cluster's id
     */
    public static String prepare(JobSpec spec) throws IOException {
        spec.kafka().validate();
        try (TopicAdmin admin = new TopicAdmin(spec.kafka())) {
            String cluster = admin.connect();
            admin.ensureAll(spec.topics());
            return cluster;
        }
    }

    /** Adds the job to the environment. The Flink settings in {@code overrides} win over the environment's own. */
    public static void define(StreamExecutionEnvironment env, JobSpec spec, Map<String, String> overrides) {
        Map<String, String> settings = new HashMap<>(DEFAULTS);
        settings.keySet().removeAll(env.getConfiguration().toMap().keySet());
        settings.putAll(overrides);
        settings.putAll(FIXED);
        settings.put("pipeline.name", spec.name());
        env.configure(Configuration.fromMap(settings));

        env.fromSource(new EventSource(spec), WatermarkStrategy.noWatermarks(), "events", Types.POJO(EventRecord.class))
                .uid("events")
                .transform("bundler", Types.POJO(Bundle.class), new Bundler(spec))
                .uid("bundler")
                .keyBy(Bundle::trace, Types.STRING)
                .transform("detectors", Types.POJO(OutputRecord.class), new TraceOperator(spec))
                .uid("detectors")
                .sinkTo(new ReportSink(spec, env.getConfiguration().get(COMMIT_RETRY_TIME)))
                .name("reports")
                .uid("reports");
    }
}
