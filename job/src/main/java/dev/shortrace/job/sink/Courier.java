package dev.shortrace.job.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortrace.job.JobSpec;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.metrics.Counter;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers each {@link Parcel} to Kafka once. A lane's name is both a transactional id and a consumer group, whose one
 * offset is the number of the last parcel delivered. Opening a lane fences whoever had it before and settles their
 * transaction, so that offset is then the truth. A parcel that cannot be delivered fails the job and stays in its
 * checkpoint.
 */
final class Courier implements Committer<Parcel> {
    private static final Logger LOGGER = LoggerFactory.getLogger(Courier.class);

    private final JobSpec spec;
    private final Counter failures;
    private final TopicPartition receipts;
    private @Nullable Lane lane;

    Courier(JobSpec spec, Counter failures) {
        this.spec = spec;
        this.failures = failures;
        this.receipts = new TopicPartition(spec.topics().reports(), 0);
    }

    @Override
    public void commit(Collection<CommitRequest<Parcel>> requests) throws IOException, InterruptedException {
        // Not Flink's retryLater, which would let the next parcel overtake this one.
        for (CommitRequest<Parcel> request : requests) {
            IOException failure = attempt(request.getCommittable());
            if (failure != null) {
                LOGGER.warn("{}. Trying again", failure.getMessage());
                failure = attempt(request.getCommittable());
            }
            if (failure != null) {
                throw failure;
            }
        }
    }

    @Override
    public void close() {
        if (lane != null) {
            lane.producer.close(Duration.ZERO);
            lane = null;
        }
    }

    /** Returns what went wrong, if anything. */
    private @Nullable IOException attempt(Parcel parcel) throws IOException, InterruptedException {
        try {
            deliver(parcel);
            return null;
        } catch (InterruptException cancelled) {
            throw new InterruptedException("cancelled while writing reports");
        } catch (KafkaException e) {
            close();
            failures.inc();
            return spec.kafka().failure("write reports to", e);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The commit throws if any send failed.
    private void deliver(Parcel parcel) throws IOException {
        if (lane == null || !lane.name.equals(parcel.lane())) {
            close();
            lane = open(parcel.lane());
        }
        if (parcel.number() <= lane.delivered) {
            return;
        }
        if (parcel.number() > lane.delivered + 1) {
            LOGGER.warn("Kafka has expired group {}, so the reports of one checkpoint may appear twice", lane.name);
        }
        Producer<byte[], byte[]> producer = lane.producer;
        producer.beginTransaction();
        parcel.unpack(record -> producer.send(toKafka(record)));
        producer.sendOffsetsToTransaction(Map.of(receipts, new OffsetAndMetadata(parcel.number())), lane.group);
        producer.commitTransaction();
        lane.delivered = parcel.number();
    }

    private Lane open(String name) {
        Producer<byte[], byte[]> producer = spec.kafka().producer(Map.of("transactional.id", name));
        KafkaConsumer<byte[], byte[]> consumer = null;
        try {
            producer.initTransactions();
            consumer = spec.kafka().consumer(Map.of("group.id", name, "group.protocol", "classic"));
            OffsetAndMetadata receipt = consumer.committed(Set.of(receipts)).get(receipts);
            return new Lane(name, producer, consumer.groupMetadata(), receipt == null ? 0 : receipt.offset());
        } catch (KafkaException e) {
            producer.close(Duration.ZERO);
            throw e;
        } finally {
            if (consumer != null) {
                consumer.close(CloseOptions.timeout(Duration.ZERO));
            }
        }
    }

    private ProducerRecord<byte[], byte[]> toKafka(Outgoing record) {
        byte[] key = record.trace().getBytes(UTF_8);
        String cause = record.cause();
        if (cause == null) {
            return new ProducerRecord<>(spec.topics().reports(), key, record.value());
        }
        ProducerRecord<byte[], byte[]> letter =
                new ProducerRecord<>(spec.topics().deadLetters(), key.length == 0 ? null : key, record.value());
        letter.headers()
                .add("shortrace.cause", cause.getBytes(UTF_8))
                .add("shortrace.topic", spec.topics().events().getBytes(UTF_8))
                .add("shortrace.partition", Integer.toString(record.partition()).getBytes(UTF_8))
                .add("shortrace.offset", Long.toString(record.offset()).getBytes(UTF_8))
                .add("shortrace.size", Integer.toString(record.size()).getBytes(UTF_8));
        return letter;
    }

    private static final class Lane {
        final String name;
        final Producer<byte[], byte[]> producer;
        final ConsumerGroupMetadata group;
        long delivered;

        Lane(String name, Producer<byte[], byte[]> producer, ConsumerGroupMetadata group, long delivered) {
            this.name = name;
            this.producer = producer;
            this.group = group;
            this.delivered = delivered;
        }
    }
}
