package dev.shortrace.job.sink;

import dev.shortrace.connectors.kafka.Topics;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the records of one pending transaction, in as many attempts as that takes. A record that Kafka refuses would be
 * refused after every restart too, and hold up all reports for good. So after a refusal the next attempt sends less: a
 * record that is too large is shortened, and dead letters that their topic will not take at all are left out. The
 * {@code rejected} report of such a letter still says where the original is.
 */
final class RecordSender {
    private static final Logger LOGGER = LoggerFactory.getLogger(RecordSender.class);

    private final PendingTransaction pending;
    private final RecordFitter fitter;
    private final Topics topics;
    private Attempt attempt = new Attempt();
    private boolean withoutDeadLetters;

    private record Refusal(String topic, int size, Exception cause) {}

    private static final class Attempt {
        /** Only the first tells of its own record. The client fails all later ones with the same exception. */
        final AtomicReference<@Nullable Refusal> firstRefusal = new AtomicReference<>();

        volatile boolean hadInvalidRecord;
        int shortened;
        int droppedReports;
        int droppedDeadLetters;
    }

    RecordSender(PendingTransaction pending, RecordFitter fitter, Topics topics) {
        this.pending = pending;
        this.fitter = fitter;
        this.topics = topics;
    }

    /** Makes an attempt within the producer's open transaction, whose commit throws if any record was refused. */
    void sendAll(Producer<byte[], byte[]> producer) throws IOException {
        pending.forEachRecord(output -> {
            ProducerRecord<byte[], byte[]> record = prepare(output);
            if (record != null) {
                send(producer, record, attempt);
            }
        });
    }

    /** Ends an attempt that has failed. Returns whether a record was to blame, and the next attempt will send less. */
    boolean adaptAfter(KafkaException failure) {
        Attempt failed = attempt;
        attempt = new Attempt();
        Refusal refusal = failed.firstRefusal.get();
        if (refusal != null
                && (refusal.cause() instanceof RecordTooLargeException
                        || refusal.cause() instanceof RecordBatchTooLargeException)) {
            int limit = fitter.lowerLimit(refusal.topic(), refusal.size());
            LOGGER.warn("A record was too large for topic {}. Shortening to {} bytes", refusal.topic(), limit);
            return true;
        }
        Throwable cause = refusal == null ? failure : refusal.cause();
        boolean forbidden = cause instanceof TopicAuthorizationException denied
                && denied.unauthorizedTopics().contains(topics.deadLetters());
        boolean invalid =
                failed.hadInvalidRecord && refusal != null && refusal.topic().equals(topics.deadLetters());
        if (!withoutDeadLetters && (forbidden || invalid)) {
            LOGGER.warn(
                    "Topic {} refuses dead letters, so they are left out: {}",
                    topics.deadLetters(),
                    cause.getMessage());
            withoutDeadLetters = true;
            return true;
        }
        return false;
    }

    /** Counts what the attempt that was committed has cut. */
    void count(SinkMetrics metrics) {
        metrics.shortenedRecords().inc(attempt.shortened);
        metrics.droppedDeadLetters().inc(attempt.droppedDeadLetters);
        metrics.droppedReports().inc(attempt.droppedReports);
        if (attempt.droppedReports > 0) {
            LOGGER.error(
                    "{} reports do not fit topic {} even when shortened, and are lost. Raise its max.message.bytes",
                    attempt.droppedReports,
                    topics.reports());
        }
    }

    private @Nullable ProducerRecord<byte[], byte[]> prepare(OutputRecord output) {
        boolean isDeadLetter = output.cause() != null;
        ProducerRecord<byte[], byte[]> record = isDeadLetter && withoutDeadLetters ? null : fitter.whole(output);
        if (record != null && !fitter.fits(record)) {
            record = fitter.shortened(output);
            attempt.shortened += record == null ? 0 : 1;
        }
        if (record == null && isDeadLetter) {
            attempt.droppedDeadLetters++;
        } else if (record == null) {
            attempt.droppedReports++;
        }
        return record;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
    private void send(Producer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record, Attempt during) {
        String topic = record.topic();
        int size = RecordFitter.sizeOf(record);
        producer.send(record, (stored, thrown) -> {
            if (thrown != null) {
                during.firstRefusal.compareAndSet(null, new Refusal(topic, size, thrown));
                // When one record of a batch is invalid, those before it fail first, and with no word of why.
                if (thrown instanceof InvalidRecordException) {
                    during.hadInvalidRecord = true;
                }
            }
        });
    }
}
