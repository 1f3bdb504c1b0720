package dev.shortrace.job.sink;

import dev.shortrace.job.options.JobSpec;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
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
 * committed within the retry time fails the job and stays in its checkpoint.
 */
final class ReportCommitter implements Committer<PendingTransaction> {
    private static final Logger LOGGER = LoggerFactory.getLogger(ReportCommitter.class);
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);

    private final JobSpec spec;
    private final Duration retryTime;
    private final SinkMetrics metrics;
    private final RecordFitter fitter;
    private final TopicPartition markerPartition;
    private @Nullable TransactionalProducer current;

    ReportCommitter(JobSpec spec, Duration retryTime, SinkMetrics metrics) {
        this.spec = spec;
        this.retryTime = retryTime;
        this.metrics = metrics;
        this.fitter = new RecordFitter(spec.topics());
        this.markerPartition = new TopicPartition(spec.topics().reports(), 0);
    }

    @Override
    public void commit(Collection<CommitRequest<PendingTransaction>> requests)
            throws IOException, InterruptedException {
        // Not Flink's retryLater, which would let the next transaction overtake this one.
        for (CommitRequest<PendingTransaction> request : requests) {
            commit(request.getCommittable());
        }
    }

    @Override
    public void close() {
        if (current != null) {
            current.producer.close(Duration.ZERO);
            current = null;
        }
    }

    private void commit(PendingTransaction pending) throws IOException, InterruptedException {
        RecordSender sender = new RecordSender(pending, fitter, spec.topics());
        long started = System.nanoTime();
        int failures = 0;
        while (true) {
            try {
                commitOnce(pending, sender);
                return;
            } catch (InterruptException cancelled) {
                throw new InterruptedException("cancelled while writing reports");
            } catch (KafkaException e) {
                close();
                if (!sender.adaptAfter(e)) {
                    metrics.failedCommits().inc();
                    IOException failure = spec.kafka().failure("write reports to", e);
                    // The first failure may only mean that the producer was fenced or had expired.
                    if (++failures > 1 && System.nanoTime() - started >= retryTime.toNanos()) {
                        throw failure;
                    }
                    LOGGER.warn("{}. Trying again", failure.getMessage());
                    Thread.sleep(failures > 1 ? RETRY_PAUSE.toMillis() : 0);
                }
            }
        }
    }

    private void commitOnce(PendingTransaction pending, RecordSender sender) throws IOException {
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
        sender.sendAll(producer);
        producer.sendOffsetsToTransaction(
                Map.of(markerPartition, new OffsetAndMetadata(pending.number())), current.group);
        producer.commitTransaction();
        current.committed = pending.number();
        sender.count(metrics);
    }

    private TransactionalProducer open(String transactionalId) {
        // Agents read the reports too, and have none of the codecs that need native code.
        Producer<byte[], byte[]> producer =
                spec.kafka().producer(Map.of("transactional.id", transactionalId, "compression.type", "none"));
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
