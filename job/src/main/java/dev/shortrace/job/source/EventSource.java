package dev.shortrace.job.source;

import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.job.options.JobSpec;
import java.util.Collection;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;

/**
 * Reads the events topic. It parses nothing, so no record can fail it. When retention has overtaken the job it goes on
 * from the oldest record left, and {@link OffsetTracker} notices.
 */
public final class EventSource {
    private EventSource() {}

    public static KafkaSource<EventRecord> of(JobSpec spec) {
        Properties properties = spec.kafka().consumerProperties(Map.of("group.id", spec.name()));
        // The builder sets this from the starting offsets, and warns if it is there.
        properties.remove("auto.offset.reset");
        // A discovery that fails restarts the job, so a long outage of the broker does not count as idle time.
        properties.putIfAbsent("partition.discovery.interval.ms", "30000");
        return KafkaSource.<EventRecord>builder()
                .setProperties(properties)
                .setTopics(spec.topics().events())
                .setStartingOffsets(startingOffsets(spec.start()))
                .setDeserializer(new Deserializer())
                .build();
    }

    /** All three reset to the earliest offset: resetting to the latest would skip records that are still there. */
    private static OffsetsInitializer startingOffsets(JobSpec.Start start) {
        return switch (start) {
            case COMMITTED -> OffsetsInitializer.offsets(Map.of());
            case EARLIEST -> OffsetsInitializer.earliest();
            case LATEST -> new LatestOffsets();
        };
    }

    private static final class LatestOffsets implements OffsetsInitializer {
        private static final long serialVersionUID = 1L;

        @Override
        public Map<TopicPartition, Long> getPartitionOffsets(
                Collection<TopicPartition> partitions, PartitionOffsetsRetriever retriever) {
            return retriever.endOffsets(partitions);
        }

        @Override
        @SuppressWarnings("deprecation") // The connector's interface still names Kafka's old enum.
        public OffsetResetStrategy getAutoOffsetResetStrategy() {
            return OffsetResetStrategy.EARLIEST;
        }
    }

    private static final class Deserializer implements KafkaRecordDeserializationSchema<EventRecord> {
        private static final long serialVersionUID = 1L;

        @Override
        public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<EventRecord> out) {
            Header error = record.headers().lastHeader(Topics.ERROR_HEADER);
            out.collect(new EventRecord(
                    record.key(),
                    record.value(),
                    record.partition(),
                    record.offset(),
                    record.timestamp(),
                    error == null ? null : error.value()));
        }

        @Override
        public TypeInformation<EventRecord> getProducedType() {
            return Types.POJO(EventRecord.class);
        }
    }
}
