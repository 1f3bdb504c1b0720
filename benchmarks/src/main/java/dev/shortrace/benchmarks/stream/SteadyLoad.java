package dev.shortrace.benchmarks.stream;

import dev.shortrace.benchmarks.Workloads;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.TracePublisher;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * Publishes one trace at a fixed rate, and plants ten races a second in it. Each has a variable and a site of its own,
 * so that a job with default settings reports it. The call returns the number of events sent.
 */
final class SteadyLoad implements Callable<Long> {
    private static final long PLANT_NANOS = Duration.ofMillis(100).toNanos();

    private final KafkaAccess kafka;
    private final String topic;
    private final String shape;
    private final long rate;
    private final long events;
    private final long start = System.nanoTime();
    private final Map<String, Long> unseen = new ConcurrentHashMap<>();

    SteadyLoad(KafkaAccess kafka, String topic, String shape, long rate, Duration length) {
        this.kafka = kafka;
        this.topic = topic;
        this.shape = shape;
        this.rate = rate;
        this.events = rate * length.toSeconds();
    }

    /**
     * The variable of each planted race, and the {@link System#nanoTime} at which its second access was due to be sent.
     * So a publisher that falls behind adds to the latency instead of hiding it. The reader removes what it has seen.
     */
    Map<String, Long> unseen() {
        return unseen;
    }

    static boolean isPlanted(String variable) {
        return variable.startsWith("planted");
    }

    @Override
    public Long call() throws IOException, InterruptedException {
        Process generator = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:+UseSerialGC",
                        "-Xmx64m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Workloads.class.getName(),
                        shape,
                        Long.toString(events))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (TraceReader reader = TraceInput.read(generator.getInputStream(), null);
                TracePublisher publisher = new TracePublisher(kafka, topic)) {
            long sent = publish(reader, publisher.begin(shape + "/1"));
            publisher.flush();
            if (generator.waitFor() != 0) {
                throw new IOException("the generator ended with status " + generator.exitValue());
            }
            return sent;
        } finally {
            generator.destroyForcibly();
        }
    }

    private long publish(TraceReader reader, TracePublisher.Trace trace) throws IOException, InterruptedException {
        EventBatch batch = new EventBatch();
        long generated = 0;
        long races = 0;
        batch.add("First", Op.WRITE, "planted0", "first");
        trace.send(batch);
        while (reader.read(batch)) {
            generated += batch.size();
            long due = start + (long) (generated * 1e9 / rate);
            TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
            if (due - start >= races * PLANT_NANOS) {
                batch.add("Second", Op.WRITE, "planted" + races, "second" + races);
                unseen.put("planted" + races, due);
                races++;
                batch.add("First", Op.WRITE, "planted" + races, "first");
            }
            trace.send(batch);
        }
        trace.end(null);
        return generated + 2 * races + 1;
    }
}
