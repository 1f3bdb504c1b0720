package dev.shortrace.connectors.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortrace.connectors.wire.BatchEncoder;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Sends traces to the events topic as numbered binary batches. It blocks when Kafka is slow. One thread at a time. */
public final class TracePublisher implements AutoCloseable {
    private final KafkaAccess kafka;
    private final String topic;
    private final Producer<byte[], byte[]> producer;
    private volatile @Nullable Exception failure;

    public TracePublisher(KafkaAccess kafka, String topic) throws IOException {
        this.kafka = kafka;
        this.topic = topic;
        try {
            producer = kafka.producer(Map.of());
        } catch (KafkaException e) {
            throw kafka.failure("connect to", e);
        }
    }

    /** Begins a trace. Several may be open at once. */
    public Trace begin(String id) {
        byte[] key = id.getBytes(UTF_8);
        if (key.length == 0 || key.length > Topics.MAX_KEY_BYTES) {
            throw new IllegalArgumentException(
                    "a trace id takes 1 to " + Topics.MAX_KEY_BYTES + " bytes, not " + key.length);
        }
        return new Trace(key);
    }

    /** Returns once the broker holds everything sent so far. */
    public void flush() throws IOException {
        try {
            producer.flush();
        } catch (KafkaException e) {
            failure = e;
        }
        check();
    }

    /** Drops what has not been {@linkplain #flush flushed}. */
    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback sees the outcome.
    private void sendRecord(ProducerRecord<byte[], byte[]> record) throws IOException {
        try {
            producer.send(record, (stored, thrown) -> {
                if (thrown != null && failure == null) {
                    failure = thrown;
                }
            });
        } catch (KafkaException e) {
            failure = e;
        }
        check();
    }

    private void check() throws IOException {
        Exception thrown = failure;
        if (thrown != null) {
            throw kafka.failure("send events to", thrown);
        }
    }

    /** One trace on its way. */
    public final class Trace {
        private final byte[] key;
        private long nextIndex;

        private Trace(byte[] key) {
            this.key = key;
        }

        /** Sends the batch, after numbering it if it is unnumbered. Only {@link #end} ends the trace. */
        public void send(EventBatch batch) throws IOException {
            if (batch.firstIndex() == EventBatch.UNNUMBERED) {
                batch.setFirstIndex(nextIndex);
            }
            batch.setLast(false);
            nextIndex = Math.max(nextIndex, batch.firstIndex() + batch.size());
            for (byte[] value : BatchEncoder.encodeSplitting(batch)) {
                sendRecord(new ProducerRecord<>(topic, key, value));
            }
        }

        /** Sends the end marker. An {@code error} says why the trace stops short, and appears in its summary. */
        public void end(@Nullable String error) throws IOException {
            ProducerRecord<byte[], byte[]> marker = new ProducerRecord<>(topic, key, BatchEncoder.endMarker(nextIndex));
            if (error != null) {
                marker.headers().add(Topics.ERROR_HEADER, error.getBytes(UTF_8));
            }
            sendRecord(marker);
        }
    }
}
