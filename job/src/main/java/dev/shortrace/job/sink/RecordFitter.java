package dev.shortrace.job.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.connectors.report.ReportFormatException;
import dev.shortrace.connectors.report.ReportJson;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Turns output into Kafka records that their topics accept. It learns each topic's limit on size from the records that
 * are refused, which needs no permission to read the topic's settings and covers the limits of the client too.
 */
final class RecordFitter {
    /** More than Kafka adds to a record with five headers that is alone in its batch. */
    private static final int FRAMING_BYTES = 128;

    private final Topics topics;
    private final Map<String, Integer> limits = new HashMap<>();

    RecordFitter(Topics topics) {
        this.topics = topics;
    }

    /** The record as it should be. */
    ProducerRecord<byte[], byte[]> whole(OutputRecord output) {
        String cause = output.cause();
        return cause == null
                ? report(output, output.value())
                : deadLetter(output, cause.getBytes(UTF_8), output.value());
    }

    boolean fits(ProducerRecord<byte[], byte[]> record) {
        return room(record) >= 0;
    }

    /** A form of the record that fits, or null if even its key and its fixed fields do not. */
    @Nullable
    ProducerRecord<byte[], byte[]> shortened(OutputRecord output) {
        String cause = output.cause();
        ProducerRecord<byte[], byte[]> record =
                cause == null ? shortenedReport(output) : shortenedDeadLetter(output, cause.getBytes(UTF_8));
        return record != null && fits(record) ? record : null;
    }

    /** Lowers a topic's limit to the power of two below a size that it has refused, and returns the new limit. */
    int lowerLimit(String topic, int refusedSize) {
        return limits.merge(topic, Integer.highestOneBit(refusedSize - 1), Math::min);
    }

    static int sizeOf(ProducerRecord<byte[], byte[]> record) {
        int size = FRAMING_BYTES + length(record.key()) + length(record.value());
        for (Header header : record.headers()) {
            size += header.key().length() + length(header.value());
        }
        return size;
    }

    private @Nullable ProducerRecord<byte[], byte[]> shortenedReport(OutputRecord output) {
        try {
            return report(output, ReportJson.encode(ReportJson.decode(output.value()), room(report(output, null))));
        } catch (ReportFormatException notAReport) {
            return null;
        }
    }

    /** The cause may take half of the room, and the value gets the rest. */
    private ProducerRecord<byte[], byte[]> shortenedDeadLetter(OutputRecord output, byte[] cause) {
        int room = Math.max(0, room(deadLetter(output, new byte[0], null)));
        byte[] keptCause = head(cause, room / 2);
        byte[] value = output.value();
        return deadLetter(output, keptCause, value == null ? null : head(value, room - keptCause.length));
    }

    private int room(ProducerRecord<byte[], byte[]> record) {
        return limits.getOrDefault(record.topic(), Integer.MAX_VALUE) - sizeOf(record);
    }

    private ProducerRecord<byte[], byte[]> report(OutputRecord output, byte @Nullable [] value) {
        return new ProducerRecord<>(topics.reports(), output.trace().getBytes(UTF_8), value);
    }

    private ProducerRecord<byte[], byte[]> deadLetter(OutputRecord output, byte[] cause, byte @Nullable [] value) {
        byte[] key = output.trace().isEmpty() ? null : output.trace().getBytes(UTF_8);
        ProducerRecord<byte[], byte[]> letter = new ProducerRecord<>(topics.deadLetters(), key, value);
        letter.headers()
                .add("shortrace.cause", cause)
                .add("shortrace.topic", topics.events().getBytes(UTF_8))
                .add("shortrace.partition", Integer.toString(output.partition()).getBytes(UTF_8))
                .add("shortrace.offset", Long.toString(output.offset()).getBytes(UTF_8))
                .add("shortrace.size", Integer.toString(output.size()).getBytes(UTF_8));
        return letter;
    }

    private static byte[] head(byte[] bytes, int most) {
        return Arrays.copyOf(bytes, Math.min(bytes.length, most));
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }
}
