package dev.shortrace.job.source;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.base.source.reader.RecordsBySplits;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.splitreader.SplitsAddition;
import org.apache.flink.connector.base.source.reader.splitreader.SplitsChange;
import org.apache.flink.connector.kafka.source.metrics.KafkaSourceReaderMetrics;
import org.apache.flink.connector.kafka.source.reader.KafkaPartitionSplitReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.metrics.groups.SourceReaderMetricGroup;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;

/**
 * The connector's reader of partitions, changed so that it tells a loss from a harmless hole in the offsets.
 *
 * <p>Transactions leave such holes: their markers and their aborted records take offsets too. The connector saves the
 * offset after the last record, which may lie before a marker, and it lets the consumer skip silently whatever is gone.
 * This reader saves the consumer's real position, and does the skipping itself. So there is a loss exactly when the
 * broker no longer has that position, whether or not the partition has had a record before or gets one afterwards.
 */
@SuppressWarnings("try") // Flink closes it, and never in a try statement.
final class EventSplitReader extends KafkaPartitionSplitReader {
    /** The offsets of a checkpoint are committed to the job's group only between two polls. */
    private static final Duration POLL = Duration.ofMillis(500);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final KafkaSourceReaderMetrics metrics;
    private RecordsBySplits.Builder<ConsumerRecord<byte[], byte[]>> next = new RecordsBySplits.Builder<>();
    private boolean hasNewSplits;

    /** The connector shows its consumer to its metrics and to nothing else, so this is where the reader gets it. */
    static final class Metrics extends KafkaSourceReaderMetrics {
        private @Nullable KafkaConsumer<?, ?> consumer;

        Metrics(SourceReaderMetricGroup group) {
            super(group);
        }

        @Override
        public void registerNumBytesIn(KafkaConsumer<?, ?> created) {
            super.registerNumBytesIn(created);
            consumer = created;
        }
    }

    /** The properties must not let the consumer reset its own position. */
    @SuppressWarnings("unchecked") // The connector's consumer is one of bytes.
    EventSplitReader(Properties properties, SourceReaderContext context, Metrics metrics) {
        super(properties, context, metrics);
        this.consumer = (KafkaConsumer<byte[], byte[]>) Objects.requireNonNull(metrics.consumer);
        this.metrics = metrics;
    }

    @Override
    public void handleSplitsChanges(SplitsChange<KafkaPartitionSplit> change) {
        // A partition that was added while the job ran comes with "earliest" for an offset. All its records are due.
        List<KafkaPartitionSplit> splits = change.splits().stream()
                .map(split ->
                        new KafkaPartitionSplit(split.getTopicPartition(), Math.max(0, split.getStartingOffset())))
                .toList();
        super.handleSplitsChanges(new SplitsAddition<>(splits));
        for (KafkaPartitionSplit split : splits) {
            long offset = split.getStartingOffset();
            moved(split.getTopicPartition(), offset, EventRecord.start(split.getPartition(), offset));
        }
        hasNewSplits = true;
    }

    @Override
    public RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> fetch() {
        try {
            poll(hasNewSplits ? Duration.ZERO : POLL);
        } catch (WakeupException woken) {
            // The fetcher has something else to do. A position that was out of range still is at the next poll.
        }
        hasNewSplits = false;
        RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> fetched = next.build();
        next = new RecordsBySplits.Builder<>();
        return fetched;
    }

    private void poll(Duration wait) {
        try {
            take(consumer.poll(wait));
        } catch (OffsetOutOfRangeException gone) {
            Map<TopicPartition, Long> positions = gone.offsetOutOfRangePartitions();
            Map<TopicPartition, OffsetAndMetadata> divergent =
                    gone instanceof LogTruncationException truncated ? truncated.divergentOffsets() : Map.of();
            // The consumer tells of a truncation only once, so those partitions move before anything can wake it.
            divergent.forEach((partition, end) -> skip(partition, positions, end.offset()));
            List<TopicPartition> others = positions.keySet().stream()
                    .filter(partition -> !divergent.containsKey(partition))
                    .toList();
            consumer.beginningOffsets(others).forEach((partition, oldest) -> skip(partition, positions, oldest));
        }
    }

    private void take(ConsumerRecords<byte[], byte[]> records) {
        records.nextOffsets().forEach((partition, position) -> {
            List<ConsumerRecord<byte[], byte[]>> read = records.records(partition);
            long last = -1;
            if (!read.isEmpty()) {
                last = read.get(read.size() - 1).offset();
                // The builder may keep this list and add to it.
                next.addAll(KafkaPartitionSplit.toSplitId(partition), new ArrayList<>(read));
                metrics.recordCurrentOffset(partition, last);
                metrics.maybeAddRecordsLagMetric(consumer, partition);
            }
            if (position.offset() > last + 1) {
                moved(partition, position.offset(), null);
            }
        });
        metrics.updateNumBytesInCounter();
    }

    private void skip(TopicPartition partition, Map<TopicPartition, Long> positions, long to) {
        long from = Objects.requireNonNull(positions.get(partition));
        consumer.seek(partition, to);
        if (to != from) {
            String cause = to > from
                    ? "retention removed offsets " + from + " to " + (to - 1) + " of " + partition
                            + " before they were read"
                    : partition + " went back from offset " + from + " to " + to;
            moved(partition, to, EventRecord.loss(partition.partition(), to, cause));
        }
    }

    private void moved(TopicPartition partition, long position, @Nullable EventRecord notice) {
        next.add(KafkaPartitionSplit.toSplitId(partition), new PositionChange(partition, position, notice));
    }
}
