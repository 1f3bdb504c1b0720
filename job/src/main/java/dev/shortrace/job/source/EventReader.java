package dev.shortrace.job.source;

import dev.shortrace.connectors.kafka.Topics;
import java.util.List;
import java.util.Properties;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.configuration.ConfigurationUtils;
import org.apache.flink.connector.base.source.reader.synchronization.FutureCompletingBlockingQueue;
import org.apache.flink.connector.kafka.source.reader.KafkaRecordEmitter;
import org.apache.flink.connector.kafka.source.reader.KafkaSourceReader;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.connector.kafka.source.reader.fetcher.KafkaSourceFetcherManager;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/** One subtask of the source. It parses nothing, so no record can fail it. */
@SuppressWarnings("try") // Flink closes it, and never in a try statement.
final class EventReader extends KafkaSourceReader<EventRecord> {
    private final String topic;

    EventReader(String topic, Properties properties, SourceReaderContext context) {
        this(topic, properties, context, new EventSplitReader.Metrics(context.metricGroup()));
    }

    /** The connector asks for two queues and uses neither. */
    private EventReader(
            String topic, Properties properties, SourceReaderContext context, EventSplitReader.Metrics metrics) {
        super(
                new FutureCompletingBlockingQueue<>(),
                new KafkaSourceFetcherManager(
                        new FutureCompletingBlockingQueue<>(),
                        () -> new EventSplitReader(properties, context, metrics),
                        finished -> {}),
                new KafkaRecordEmitter<>(new Deserializer()),
                ConfigurationUtils.createConfiguration(properties),
                context,
                metrics);
        this.topic = topic;
    }

    /**
     * Refuses the state of a job that read another topic. The connector would read both topics from then on, and the
     * traces in flight would take the records of one for those of the other.
     */
    @Override
    public void addSplits(List<KafkaPartitionSplit> splits) {
        for (KafkaPartitionSplit split : splits) {
            if (!split.getTopic().equals(topic)) {
                throw new SuppressRestartsException(new IllegalArgumentException(
                        "the saved state is that of a job that reads topic " + split.getTopic()
                                + ", and --events-topic is " + topic
                                + ". Keep the topic, or start a new job without the savepoint"));
            }
        }
        super.addSplits(splits);
    }

    static final class Deserializer implements KafkaRecordDeserializationSchema<EventRecord> {
        private static final long serialVersionUID = 1L;

        @Override
        public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<EventRecord> out) {
            if (record instanceof PositionChange change) {
                if (change.notice() != null) {
                    out.collect(change.notice());
                }
                return;
            }
            Header error = record.headers().lastHeader(Topics.ERROR_HEADER);
            out.collect(EventRecord.data(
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
