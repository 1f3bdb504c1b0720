package dev.shortrace.agent.sink;

import dev.shortrace.agent.kafka.ClientConfig;
import dev.shortrace.agent.support.Log;
import dev.shortrace.connectors.kafka.KafkaFailures;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Publishes batches to the events topic. It waits out an outage however long that takes, and leaves dropping to the
 * outbox. A batch that Kafka refuses leaves a hole in the numbering, which readers take as a gap.
 */
public final class KafkaSink implements Sink {
    private static final String PATIENCE = "max.block.ms";
    private static final String DEFAULT_PATIENCE = "60000";

    private final Properties properties;
    private final String topic;
    private final byte[] key;
    private final boolean programWaits;
    private final AtomicLong lost = new AtomicLong();
    private @Nullable Producer<byte[], byte[]> producer;

    /** {@code programWaits} says that the program starts only when {@link #open} has ended, which it then must. */
    public KafkaSink(Properties properties, String topic, String trace, boolean programWaits) {
        this.properties = properties;
        this.topic = topic;
        this.key = trace.getBytes(StandardCharsets.UTF_8);
        this.programWaits = programWaits;
    }

    /**
     * Fails at once on a setting that is plainly wrong. A wrong address or protocol looks like an outage, so it fails on
     * those only if the program has been waiting for longer than the user's {@code max.block.ms}.
     */
    @Override
    public void open() throws IOException {
        long started = System.nanoTime();
        while (true) {
            try {
                if (producer == null) {
                    producer = new KafkaProducer<>(
                            ClientConfig.producer(properties), new ByteArraySerializer(), new ByteArraySerializer());
                }
                producer.partitionsFor(topic);
                return;
            } catch (InterruptException e) {
                Thread.interrupted();
            } catch (KafkaException e) {
                if (!KafkaFailures.mayPass(e)) {
                    throw giveUp(describe(e));
                }
                if (programWaits && TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - started) > patienceMillis()) {
                    throw giveUp(describe(e) + " within " + PATIENCE + ", " + patienceMillis() + " ms."
                            + " Check the address, security.protocol, and that the topic exists");
                }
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

    private long patienceMillis() throws IOException {
        try {
            return Long.parseLong(
                    properties.getProperty(PATIENCE, DEFAULT_PATIENCE).strip());
        } catch (NumberFormatException e) {
            throw giveUp(PATIENCE + " is not a number");
        }
    }

    /** The exception has no cause attached, because a cause may quote a secret. */
    private IOException giveUp(String cause) {
        if (producer != null) {
            producer.close(Duration.ZERO);
        }
        return new IOException("cannot publish to " + cluster() + ": " + cause);
    }

    private void waitAfter(KafkaException failure) {
        Log.warnOnce("waiting for " + cluster() + ": " + describe(failure));
        Thread.interrupted();
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
    }

    private String describe(KafkaException failure) {
        return failure instanceof TimeoutException ? "no answer about topic " + topic : KafkaFailures.causeOf(failure);
    }

    private String cluster() {
        return "Kafka at " + properties.getProperty("bootstrap.servers");
    }
}
