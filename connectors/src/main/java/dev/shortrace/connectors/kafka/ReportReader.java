package dev.shortrace.connectors.kafka;

import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.report.ReportJson;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/** Reads the committed reports of a topic from its start, and waits out a broker's outage. One thread at a time. */
public final class ReportReader implements AutoCloseable {
    /** A report and when it was written. */
    public record Entry(Report report, long timeMillis) {}

    private static final Duration FIRST_DISCOVERY = Duration.ofSeconds(60);
    private static final Duration DISCOVERY_INTERVAL = Duration.ofSeconds(30);

    private final KafkaAccess kafka;
    private final String topic;
    private final Consumer<String> warnings;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Map<TopicPartition, Long> endsAtStart = new HashMap<>();
    private long lastDiscovery;
    private @Nullable String awaitedTrace;
    private @Nullable IOException unreadableSummary;

    /** {@code warnings} hears of each record that is skipped because it is no report. */
    public ReportReader(KafkaAccess kafka, String topic, Consumer<String> warnings) throws IOException {
        this.kafka = kafka;
        this.topic = topic;
        this.warnings = warnings;
        try {
            consumer = kafka.consumer(Map.of());
        } catch (KafkaException e) {
            throw kafka.failure("connect to", e);
        }
        try {
            // A topic that was just created may take a moment to be known to every broker.
            long deadline = System.nanoTime() + FIRST_DISCOVERY.toNanos();
            for (discover(FIRST_DISCOVERY); consumer.assignment().isEmpty(); discover(FIRST_DISCOVERY)) {
                if (System.nanoTime() - deadline > 0) {
                    throw new KafkaException("there is no topic " + topic);
                }
                LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
            }
            endsAtStart.putAll(consumer.endOffsets(consumer.assignment()));
        } catch (KafkaException e) {
            consumer.close();
            throw kafka.failure("read reports from", e);
        }
    }

    /** Makes {@link #poll} fail on this trace's summary if it cannot be read, so that nobody waits for it in vain. */
    public void insistOnSummaryOf(String trace) {
        awaitedTrace = trace;
    }

    /** The next reports; none if none arrived within the wait. */
    public List<Entry> poll(Duration wait) throws IOException {
        if (unreadableSummary != null) {
            throw unreadableSummary;
        }
        List<Entry> entries = new ArrayList<>();
        try {
            if (System.nanoTime() - lastDiscovery > DISCOVERY_INTERVAL.toNanos()) {
                discover(wait);
            }
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(wait)) {
                decode(record, entries);
            }
        } catch (RetriableException outage) {
            return entries;
        } catch (KafkaException e) {
            throw kafka.failure("read reports from", e);
        }
        return entries;
    }

    /** Whether everything that the topic held when this reader was opened has been returned. */
    public boolean caughtUp() throws IOException {
        try {
            return unreadableSummary == null
                    && endsAtStart.entrySet().stream()
                            .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
        } catch (KafkaException e) {
            throw kafka.failure("read reports from", e);
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    private void discover(Duration wait) {
        lastDiscovery = System.nanoTime();
        List<TopicPartition> partitions = consumer.partitionsFor(topic, wait).stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .toList();
        if (partitions.size() > consumer.assignment().size()) {
            consumer.assign(partitions);
        }
    }

    private void decode(ConsumerRecord<byte[], byte[]> record, List<Entry> entries) {
        try {
            entries.add(new Entry(ReportJson.decode(record.value()), record.timestamp()));
        } catch (IOException e) {
            String cause =
                    "offset " + record.offset() + " of " + topic + "-" + record.partition() + ": " + e.getMessage();
            if (awaitedTrace != null && ReportJson.isSummaryOf(awaitedTrace, record.value())) {
                unreadableSummary = new IOException("cannot read the trace's summary at " + cause);
            } else {
                warnings.accept(cause);
            }
        }
    }
}
