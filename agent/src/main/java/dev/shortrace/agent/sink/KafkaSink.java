package dev.shortrace.agent.sink;

import dev.shortrace.agent.support.Log;
import dev.shortrace.connectors.kafka.KafkaFailures;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Publishes batches to the events topic. It waits for Kafka however long that takes, and leaves dropping to the outbox.
 * A batch that Kafka refuses leaves a hole in the numbering, which readers take as a gap.
 */
public final class KafkaSink implements Sink {
    /** Put together so that the build does not relocate it. */
    private static final String ORIGINAL_PACKAGE = String.join(".", "org", "apache", "kafka");

    private static final String RELOCATED_PACKAGE =
            KafkaException.class.getPackageName().replaceFirst("\\.common$", "");

    private final Properties config = new Properties();
    private final String topic;
    private final byte[] key;
    private final AtomicLong lost = new AtomicLong();
    private @Nullable Producer<byte[], byte[]> producer;

    public KafkaSink(Properties user, String topic, String trace) {
        this.topic = topic;
        this.key = trace.getBytes(StandardCharsets.UTF_8);
        config.put(ProducerConfig.CLIENT_ID_CONFIG, "shortrace-agent");
        config.put(ProducerConfig.BUFFER_MEMORY_CONFIG, 8 << 20);
        config.put(ProducerConfig.METRIC_REPORTER_CLASSES_CONFIG, "");
        for (String name : user.stringPropertyNames()) {
            // Login modules and callback handlers are named by class.
            config.put(name, user.getProperty(name).replace(ORIGINAL_PACKAGE + ".", RELOCATED_PACKAGE + "."));
        }
        config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        config.put(ProducerConfig.ACKS_CONFIG, "all");
        config.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE);
        config.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, 5000);
        config.put(ProducerConfig.ENABLE_METRICS_PUSH_CONFIG, false);
        // The other codecs need native libraries, which cannot be relocated.
        if (!"gzip".equals(config.get(ProducerConfig.COMPRESSION_TYPE_CONFIG))) {
            config.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "none");
        }
    }

    @Override
    public void open() {
        while (true) {
            try {
                if (producer == null) {
                    producer = new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
                }
                producer.partitionsFor(topic);
                return;
            } catch (KafkaException e) {
                waitAfter(e);
            }
        }
    }

    @Override
    public void write(byte[] batch, int events) {
        while (!send(batch, events)) {
            // Kafka's buffer is still full.
        }
    }

    @Override
    public long lost() {
        return lost.get();
    }

    @Override
    public void close() {
        if (producer != null) {
            producer.close();
        }
    }

    /** Returns false if the client had no room for the record. It then calls back at once, on this thread. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
    private boolean send(byte[] value, int events) {
        Thread caller = Thread.currentThread();
        AtomicBoolean taken = new AtomicBoolean(true);
        try {
            Objects.requireNonNull(producer).send(new ProducerRecord<>(topic, key, value), (metadata, failure) -> {
                if (failure instanceof TimeoutException timeout && caller.equals(Thread.currentThread())) {
                    taken.set(false);
                    waitAfter(timeout);
                } else if (failure != null) {
                    lost.addAndGet(events);
                    Log.warnOnce("Kafka refused events: " + failure.getClass().getSimpleName());
                }
            });
        } catch (InterruptException e) {
            Thread.interrupted();
            return false;
        }
        return taken.get();
    }

    private void waitAfter(KafkaException failure) {
        Log.warnOnce("waiting for Kafka at " + config.get(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG) + ": "
                + (failure instanceof TimeoutException
                        ? "no answer about topic " + topic
                        : KafkaFailures.causeOf(failure)));
        Thread.interrupted();
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
    }
}
