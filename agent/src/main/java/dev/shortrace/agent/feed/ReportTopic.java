package dev.shortrace.agent.feed;

import dev.shortrace.agent.kafka.ClientConfig;
import dev.shortrace.connectors.kafka.KafkaFailures;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/** Follows one service's committed records on the reports topic. It joins no group, and writes nothing to Kafka. */
final class ReportTopic implements ReportSource {
    /** How many offsets of each partition a starting instance reads back, so that an old topic costs it little. */
    private static final long LOOK_BACK = 100_000;

    private static final Duration WAIT = Duration.ofSeconds(5);
    private static final Duration DISCOVERY_INTERVAL = Duration.ofMinutes(1);

    private final Properties kafka;
    private final String topic;
    private final byte[] keyPrefix;
    private @Nullable Consumer<byte[], byte[]> consumer;
    private long discoveredAt;

    ReportTopic(Properties kafka, String topic, String service) {
        this.kafka = kafka;
        this.topic = topic;
        this.keyPrefix = (service + "/").getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public long read(BiConsumer<byte[], String> records) throws IOException {
        try {
            if (consumer == null) {
                consumer = new KafkaConsumer<>(
                        ClientConfig.consumer(kafka), new ByteArrayDeserializer(), new ByteArrayDeserializer());
            }
            if (consumer.assignment().isEmpty() || System.nanoTime() - discoveredAt > DISCOVERY_INTERVAL.toNanos()) {
                discover(consumer);
            }
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(WAIT)) {
                if (isOfService(record.key())) {
                    records.accept(
                            Objects.requireNonNullElse(record.value(), new byte[0]), "offset " + record.offset());
                }
            }
        } catch (InterruptException e) {
            Thread.interrupted();
        } catch (KafkaException e) {
            if (!KafkaFailures.mayPass(e)) {
                throw e;
            }
            throw new IOException(KafkaFailures.causeOf(e));
        }
        return 0;
    }

    @Override
    public String describe(Throwable failure) {
        return KafkaFailures.causeOf(failure);
    }

    @Override
    public void close() {
        if (consumer != null) {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    @Override
    public String toString() {
        return "topic " + topic;
    }

    private void discover(Consumer<byte[], byte[]> client) throws IOException {
        discoveredAt = System.nanoTime();
        List<TopicPartition> partitions = client.partitionsFor(topic, WAIT).stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .toList();
        if (partitions.isEmpty()) {
            throw new IOException("there is no such topic");
        }
        Set<TopicPartition> known = Set.copyOf(client.assignment());
        List<TopicPartition> added =
                partitions.stream().filter(each -> !known.contains(each)).toList();
        if (!added.isEmpty()) {
            Map<TopicPartition, Long> ends = client.endOffsets(added, WAIT);
            client.assign(partitions);
            // From an offset that retention has removed, the consumer goes on to the oldest record.
            ends.forEach((partition, end) -> client.seek(partition, Math.max(0, end - LOOK_BACK)));
        }
    }

    /** A record's key is its trace, whose id begins with the name of the service. */
    private boolean isOfService(byte @Nullable [] key) {
        return key != null
                && key.length >= keyPrefix.length
                && Arrays.equals(key, 0, keyPrefix.length, keyPrefix, 0, keyPrefix.length);
    }
}
