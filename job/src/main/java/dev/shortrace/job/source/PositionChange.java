package dev.shortrace.job.source;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Says that the consumer has moved to a position without reading a record. It travels among the real records, so it
 * keeps its place in their order. Its offset is the one before the position, because the connector saves the offset
 * after the last record that it has passed on.
 */
final class PositionChange extends ConsumerRecord<byte[], byte[]> {
    private final @Nullable EventRecord notice;

    /** {@code notice} is for the next operator, if the move means anything to it. */
    PositionChange(TopicPartition partition, long position, @Nullable EventRecord notice) {
        super(partition.topic(), partition.partition(), position - 1, new byte[0], new byte[0]);
        this.notice = notice;
    }

    @Nullable
    EventRecord notice() {
        return notice;
    }
}
