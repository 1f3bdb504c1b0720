package dev.shortrace.connectors.kafka;

import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * How to reach a Kafka cluster. Every client is made here, so the user's properties reach all of them, and the few
 * properties that correctness rests on cannot be overridden. The properties may hold secrets: {@link #toString} and
 * {@link #failure} leave them out.
 */
public record KafkaAccess(String bootstrapServers, Map<String, String> properties) implements Serializable {
    /** Room for a value of 1 MiB, the longest key, and headers. */
    public static final int MAX_MESSAGE_BYTES = (1 << 20) + (64 << 10);

    public KafkaAccess {
        properties = Map.copyOf(properties);
    }

    public KafkaAccess(String bootstrapServers) {
        this(bootstrapServers, Map.of());
    }

    public Admin admin() {
        return Admin.create(merge(Map.of(), Map.of()));
    }

    /** A producer that neither loses, doubles nor reorders a record. {@code fixed} overrides the user's properties. */
    public KafkaProducer<byte[], byte[]> producer(Map<String, String> fixed) {
        Properties merged = merge(
                Map.of(
                        "batch.size", Integer.toString(256 << 10),
                        "max.request.size", Integer.toString(MAX_MESSAGE_BYTES),
                        "send.buffer.bytes", "-1"),
                Map.of("acks", "all", "enable.idempotence", "true", "partitioner.ignore.keys", "false"));
        merged.remove("transactional.id");
        merged.putAll(fixed);
        return new KafkaProducer<>(merged, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** A consumer of committed records, in no group unless {@code fixed} names one. */
    public KafkaConsumer<byte[], byte[]> consumer(Map<String, String> fixed) {
        return new KafkaConsumer<>(consumerProperties(fixed), new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    public Properties consumerProperties(Map<String, String> fixed) {
        Properties merged = merge(
                Map.of(
                        "fetch.max.bytes",
                        Integer.toString(8 << 20),
                        "max.partition.fetch.bytes",
                        Integer.toString(2 << 20),
                        "max.poll.records",
                        "2000",
                        "receive.buffer.bytes",
                        "-1"),
                Map.of(
                        "isolation.level", "read_committed",
                        "enable.auto.commit", "false",
                        "auto.offset.reset", "earliest",
                        "allow.auto.create.topics", "false"));
        merged.remove("group.id");
        merged.putAll(fixed);
        return merged;
    }

    /** Refuses properties that a producer or a consumer would refuse. */
    public void validate() throws IOException {
        try {
            producer(Map.of()).close(Duration.ZERO);
            consumer(Map.of()).close(CloseOptions.timeout(Duration.ZERO));
        } catch (KafkaException e) {
            throw failure("connect to", e);
        }
    }

    /** A client's failure in one line. It has no cause attached, because a cause may quote a secret. */
    public IOException failure(String action, Throwable thrown) {
        String message = "cannot " + action + " Kafka at " + bootstrapServers + ": " + KafkaFailures.causeOf(thrown);
        return KafkaFailures.mayPass(thrown) ? new KafkaUnavailableException(message) : new IOException(message);
    }

    @Override
    public String toString() {
        return bootstrapServers;
    }

    private Properties merge(Map<String, String> defaults, Map<String, String> fixed) {
        Map<String, String> all = new HashMap<>(defaults);
        all.put("enable.metrics.push", "false");
        all.putAll(properties);
        all.putAll(fixed);
        all.put("bootstrap.servers", bootstrapServers);
        Properties merged = new Properties();
        merged.putAll(all);
        return merged;
    }
}
