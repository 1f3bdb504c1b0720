package dev.shortrace.job.options;

import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.detectors.Settings;
import java.io.Serializable;
import java.time.Duration;

/**
 * What the job reads, writes and looks for.
 *
 * @param name the job's name and consumer group, and the prefix of its transactional ids
 * @param idleTimeout the silence that ends a trace; zero for never
 * @param progressInterval how often an active trace reports its totals; zero for never
 * @param maxLiveState the heap for all detectors of a TaskManager in bytes; zero for a share of its heap
 */
public record JobSpec(
        String name,
        KafkaAccess kafka,
        Topics topics,
        Settings settings,
        Start start,
        Duration idleTimeout,
        Duration progressInterval,
        long maxLiveState)
        implements Serializable {

    /** Flink's number of key groups. It is part of every savepoint, and never changes. */
    public static final int MAX_PARALLELISM = 720;

    /** Where a job that has no checkpoint or savepoint begins to read. */
    public enum Start {
        /** Where the last job of this name got to; the earliest record if there was none. */
        COMMITTED,
        EARLIEST,
        LATEST
    }
}
