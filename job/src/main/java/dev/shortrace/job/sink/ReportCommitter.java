package dev.shortrace.job.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortrace.job.options.JobSpec;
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
 * Commits each {@link PendingTransaction} to Kafka once. A writer's transactional id is also the name of a consumer
 * group, whose one offset is the number of the last transaction committed. Opening a producer with that id fences
 * whoever had it before and settles their transaction, so that offset is then the truth. A transaction that cannot be
 * committed fails the job and stays in its checkpoint.
 */
final class ReportCommitter implements Committer<PendingTransaction> {
    private static final Logger LOGGER = LoggerFactory.getLogger(ReportCommitter.class);

    private final JobSpec spec;
    private final Counter failures;
    private final TopicPartition markerPartition;
    private @Nullable TransactionalProducer current;

    ReportCommitter(JobSpec spec, Counter failures) {
        this.spec = spec;
        this.failures = failures;
        this.markerPartition = new TopicPartition(spec.topics().reports(), 0);
    }

    @Override
    public void commit(Collection<CommitRequest<PendingTransaction>> requests)
            throws IOException, InterruptedException {
        // Not Flink's retryLater, which would let the next transaction overtake this one.
        for (CommitRequest<PendingTransaction> request : requests) {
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
        if (current != null) {
            current.producer.close(Duration.ZERO);
            current = null;
        }
    }

    /** Returns what went wrong, if anything. */
    private @Nullable IOException attempt(PendingTransaction pending) throws IOException, InterruptedException {
        try {
            commitOnce(pending);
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
    private void commitOnce(PendingTransaction pending) throws IOException {
        if (current == null || !current.transactionalId.equals(pending.transactionalId())) {
            close();
            current = open(pending.transactionalId());
        }
        if (pending.number() <= current.committed) {
            return;
        }
        if (pending.number() > current.committed + 1) {
            LOGGER.warn(
                    "Kafka has expired group {}, so the reports of one checkpoint may appear twice",
                    current.transactionalId);
        }
        Producer<byte[], byte[]> producer = current.producer;
        producer.beginTransaction();
        pending.forEachRecord(record -> producer.send(toKafka(record)));
        producer.sendOffsetsToTransaction(
                Map.of(markerPartition, new OffsetAndMetadata(pending.number())), current.group);
        producer.commitTransaction();
        current.committed = pending.number();
    }

    private TransactionalProducer open(String transactionalId) {
        Producer<byte[], byte[]> producer = spec.kafka().producer(Map.of("transactional.id", transactionalId));
        KafkaConsumer<byte[], byte[]> consumer = null;
        try {
            producer.initTransactions();
            consumer = spec.kafka().consumer(Map.of("group.id", transactionalId, "group.protocol", "classic"));
            OffsetAndMetadata marker =
                    consumer.committed(Set.of(markerPartition)).get(markerPartition);
            return new TransactionalProducer(
                    transactionalId, producer, consumer.groupMetadata(), marker == null ? 0 : marker.offset());
        } catch (KafkaException e) {
            producer.close(Duration.ZERO);
            throw e;
        } finally {
            if (consumer != null) {
                consumer.close(CloseOptions.timeout(Duration.ZERO));
            }
        }
    }

    private ProducerRecord<byte[], byte[]> toKafka(OutputRecord record) {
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

    private static final class TransactionalProducer {
        final String transactionalId;
        final Producer<byte[], byte[]> producer;
        final ConsumerGroupMetadata group;
        long committed;

        TransactionalProducer(
                String transactionalId,
                Producer<byte[], byte[]> producer,
                ConsumerGroupMetadata group,
                long committed) {
            this.transactionalId = transactionalId;
            this.producer = producer;
            this.group = group;
            this.committed = committed;
        }
    }
}
