package dev.shortrace.job;

import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.options.JobSpec;
import java.time.Duration;

/** Jobs for tests of single operators, which never reach a broker. */
public final class Specs {
    public static final Duration IDLE = Duration.ofMinutes(8);
    public static final Duration PROGRESS = Duration.ofSeconds(5);

    private Specs() {}

    public static JobSpec of(Settings settings, long maxLiveState) {
        KafkaAccess unused = new KafkaAccess("127.0.0.1:1");
        return new JobSpec(
                "test", unused, Topics.DEFAULT, settings, JobSpec.Start.EARLIEST, IDLE, PROGRESS, maxLiveState);
    }
}
