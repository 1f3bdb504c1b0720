package dev.shortrace.benchmarks.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.connectors.wire.BatchEncoder;
import dev.shortrace.connectors.wire.RecordDecoder;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the traces of a few services until it is stopped, and keeps each in a file for {@code analyze}. Half of them
 * go as text, in which a repeated or reordered record would pass unnoticed but for the reports.
 *
 * <p>In each round, every trace begins a race, a suspect and a deadlock, and completes those that the round before began.
 * A job that loses or repeats any round, or forgets its state between two, reports something else than {@code analyze}.
 */
final class TraceLoad implements Callable<List<String>> {
    static final int SERVICES = 4;

    /** The site of a race's second access is this and the number of the round. */
    static final String RACE_SITE = "reader:";

    private static final long ROUND_MILLIS = 250;
    private static final int ROUNDS_OF_A_TRACE = 400;
    private static final int LOCKED_WRITES = 70;

    private static final String FINDINGS = """
            Writer|w(racy{now})|writer:{now}
            Reader|r(racy{before})|reader:{now}
            Second|vr+incidental(queue)|a work queue
            Second|r+own(hidden{before})|second:{now}
            First|w+own(hidden{now})|first:{now}
            First|vw+incidental(queue)|a work queue
            Forward|acq(a{now})|forward-outer:{now}
            Forward|acq(b{now})|forward-inner:{now}
            Forward|rel(b{now})|
            Forward|rel(a{now})|
            Backward|acq(b{before})|backward-outer:{now}
            Backward|acq(a{before})|backward-inner:{now}
            Backward|rel(a{before})|
            Backward|rel(b{before})|
            """;

    private final KafkaAccess kafka;
    private final Path folder;
    private final Random random;
    private final List<String> ids = new ArrayList<>();
    private final long[] nextIndex = new long[SERVICES];
    private final RecordDecoder decoder = new RecordDecoder();
    private final EventBatch batch = new EventBatch();
    private final AtomicInteger round = new AtomicInteger();
    private volatile boolean stopping;
    private volatile @Nullable Exception failure;

    TraceLoad(KafkaAccess kafka, Path folder, long seed) {
        String never = Integer.toString(Integer.MAX_VALUE);
        this.kafka =
                new KafkaAccess(kafka.bootstrapServers(), Map.of("delivery.timeout.ms", never, "max.block.ms", never));
        this.folder = folder;
        this.random = new Random(seed);
    }

    /** The round that is being published, or was last. */
    int round() {
        return round.get();
    }

    /** Ends all traces with the next round. */
    void stop() {
        stopping = true;
    }

    /** The service that a trace belongs to. */
    static int serviceOf(String trace) {
        return trace.charAt(0) - 'a';
    }

    /** Returns the ids of the traces, which are also the names of their files. */
    @Override
    public List<String> call() throws IOException, InterruptedException {
        Files.createDirectories(folder);
        Producer<byte[], byte[]> producer = kafka.producer(Map.of());
        try {
            for (boolean last = false; !last && failure == null; Thread.sleep(ROUND_MILLIS)) {
                last = stopping;
                int now = round.incrementAndGet();
                for (int service = 0; service < SERVICES; service++) {
                    publish(producer, service, now, last);
                }
            }
            producer.flush();
        } finally {
            producer.close(Duration.ZERO);
        }
        if (failure != null) {
            throw new IOException("Kafka refused events", failure);
        }
        return ids;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
    private void publish(Producer<byte[], byte[]> producer, int service, int now, boolean last) throws IOException {
        // The services' traces end at different times.
        int age = now + service * ROUNDS_OF_A_TRACE / SERVICES;
        String id = (char) ('a' + service) + "-" + age / ROUNDS_OF_A_TRACE + ".std";
        if (!ids.contains(id)) {
            ids.add(id);
            nextIndex[service] = 0;
        }
        boolean ends = last || (age + 1) % ROUNDS_OF_A_TRACE == 0;
        byte[] value = (events(now) + (ends ? "#!end\n" : "")).getBytes(UTF_8);
        Files.write(folder.resolve(id), value, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        if (service % 2 == 0) {
            decoder.decode(value, batch);
            batch.setFirstIndex(nextIndex[service]);
            nextIndex[service] += batch.size();
            value = BatchEncoder.encode(batch);
        }
        producer.send(new ProducerRecord<>(Topics.DEFAULT.events(), id.getBytes(UTF_8), value), (stored, thrown) -> {
            if (thrown != null) {
                failure = thrown;
            }
        });
    }

    private String events(int now) {
        StringBuilder text = new StringBuilder(
                FINDINGS.replace("{now}", Integer.toString(now)).replace("{before}", Integer.toString(now - 1)));
        for (int i = 0; i < LOCKED_WRITES; i++) {
            String thread = "T" + random.nextInt(8);
            int lock = random.nextInt(16);
            text.append(thread + "|acq(l" + lock + ")|1\n");
            text.append(thread + "|w(v" + lock + "." + random.nextInt(100) + ")|2\n");
            text.append(thread + "|rel(l" + lock + ")|3\n");
        }
        return text.toString();
    }
}
