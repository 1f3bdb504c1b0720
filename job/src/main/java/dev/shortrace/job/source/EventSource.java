package dev.shortrace.job.source;

import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.job.options.JobSpec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.enumerator.subscriber.KafkaSubscriber;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.clients.admin.AdminClient;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the events topic. It is Flink's Kafka source, with the same enumerator and saved state, but with an {@link
 * EventReader} that knows when records are lost.
 */
public final class EventSource implements Source<EventRecord, KafkaPartitionSplit, KafkaSourceEnumState> {
    private static final long serialVersionUID = 1L;

    private final String topic;
    private final Properties properties;
    private final KafkaSource<EventRecord> connector;

    public EventSource(JobSpec spec) {
        topic = spec.topics().events();
        properties = spec.kafka()
                .consumerProperties(Map.of(
                        "group.id", spec.name(),
                        "auto.offset.reset", "none",
                        "key.deserializer", ByteArrayDeserializer.class.getName(),
                        "value.deserializer", ByteArrayDeserializer.class.getName()));
        properties.putIfAbsent("client.id.prefix", spec.name());
        // A discovery that fails restarts the job, so a long outage of the broker does not count as idle time.
        properties.putIfAbsent("partition.discovery.interval.ms", "30000");
        Properties forEnumerator = (Properties) properties.clone();
        // The builder sets this from the starting offsets, and warns if it is there.
        forEnumerator.remove("auto.offset.reset");
        connector = KafkaSource.<EventRecord>builder()
                .setProperties(forEnumerator)
                .setKafkaSubscriber(new TopicCreatingSubscriber(spec))
                .setStartingOffsets(new StartingOffsets(spec.start()))
                .setDeserializer(new EventReader.Deserializer())
                .build();
    }

    @Override
    public Boundedness getBoundedness() {
        return connector.getBoundedness();
    }

    @Override
    public SourceReader<EventRecord, KafkaPartitionSplit> createReader(SourceReaderContext context) {
        return new EventReader(topic, properties, context);
    }

    @Override
    public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
            SplitEnumeratorContext<KafkaPartitionSplit> context) {
        return connector.createEnumerator(context);
    }

    @Override
    public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
            SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState saved) throws IOException {
        return connector.restoreEnumerator(context, saved);
    }

    @Override
    public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
        return connector.getSplitSerializer();
    }

    @Override
    public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
        return connector.getEnumeratorCheckpointSerializer();
    }

    /** Gives each partition a real offset, never "earliest", so that what is removed later is known to be lost. */
    private record StartingOffsets(JobSpec.Start start) implements OffsetsInitializer {
        @Override
        public Map<TopicPartition, Long> getPartitionOffsets(
                Collection<TopicPartition> partitions, PartitionOffsetsRetriever retriever) {
            return switch (start) {
                case COMMITTED -> OffsetsInitializer.offsets(Map.of()).getPartitionOffsets(partitions, retriever);
                case EARLIEST -> retriever.beginningOffsets(partitions);
                case LATEST -> retriever.endOffsets(partitions);
            };
        }

        @Override
        @SuppressWarnings("deprecation") // The connector's interface still names Kafka's old enum.
        public OffsetResetStrategy getAutoOffsetResetStrategy() {
            return OffsetResetStrategy.NONE;
        }
    }

    /**
     * Checks and creates the job's topics before it first lists the partitions. A job can therefore be submitted while
     * Kafka is down: a failure here restarts it, as any other outage does.
     */
    private static final class TopicCreatingSubscriber implements KafkaSubscriber {
        private static final long serialVersionUID = 1L;

        private final JobSpec spec;

        /** The client of the enumerator that the topics were checked for. Each restart of the whole job brings a new one. */
        private transient @Nullable AdminClient checkedFor;

        TopicCreatingSubscriber(JobSpec spec) {
            this.spec = spec;
        }

        @Override
        public Set<TopicPartition> getSubscribedTopicPartitions(AdminClient client) {
            if (!client.equals(checkedFor)) {
                try (TopicAdmin admin = new TopicAdmin(spec.kafka())) {
                    admin.ensureAll(spec.topics());
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                checkedFor = client;
            }
            return KafkaSubscriber.getTopicListSubscriber(List.of(spec.topics().events()))
                    .getSubscribedTopicPartitions(client);
        }
    }
}
