package dev.shortrace.agent.feed;

import dev.shortrace.agent.support.AgentThread;
import dev.shortrace.agent.support.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * A thread that follows a report as it grows, and tells a listener of its suspects and races. Nothing that goes wrong
 * reaches the service: the feed warns once, keeps to a bounded amount of memory, and tries again where that can help.
 */
public final class FindingFeed extends AgentThread {
    private static final long RETRY_MILLIS = 2000;

    private final ReportSource source;
    private final FindingParser parser;
    private final Consumer<String> warnings;
    private boolean warnedOfSource;
    private volatile long unreadableRecords;
    private volatile boolean closed;

    FindingFeed(ReportSource source, FindingListener listener, Consumer<String> warnings) {
        super("feed");
        this.source = source;
        this.parser = new FindingParser(listener);
        this.warnings = warnings;
    }

    /** Follows a {@code jsonl} report from its start. The file need not exist yet. */
    public static FindingFeed ofFile(Path file, FindingListener listener) {
        return new FindingFeed(new ReportFile(file), listener, Log::warn);
    }

    /** Follows the reports of every instance of a service. {@code kafka} holds the user's client properties. */
    public static FindingFeed ofTopic(Properties kafka, String topic, String service, FindingListener listener) {
        return new FindingFeed(new ReportTopic(kafka, topic, service), listener, Log::warn);
    }

    /** How many records were skipped because they were too long or were no reports. Any thread may ask. */
    public long unreadableRecords() {
        return unreadableRecords;
    }

    /** Lets the thread end after the read that is under way. The feed is a daemon, so the JVM's exit needs no call. */
    public void close() {
        closed = true;
    }

    @Override
    public void run() {
        try (ReportSource reports = source) {
            while (!closed) {
                // Some programs interrupt every thread that they find.
                Thread.interrupted();
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(readOnce(reports)));
            }
        } catch (RuntimeException | Error failure) {
            warnings.accept("no longer following the suspects in " + source + ", and the program carries on: "
                    + source.describe(failure));
        }
    }

    /** Returns how long to wait before the next read, in milliseconds. */
    private long readOnce(ReportSource reports) {
        try {
            return reports.read(this::take);
        } catch (IOException unavailable) {
            if (!warnedOfSource) {
                warnedOfSource = true;
                warnings.accept("waiting for the suspects in " + source + ": " + unavailable.getMessage());
            }
            return RETRY_MILLIS;
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only this thread writes the counter.
    private void take(byte[] record, String place) {
        if (!parser.parse(record) && unreadableRecords++ == 0) {
            warnings.accept(
                    "skipped " + place + " of " + source + ", which is not a report in JSON and UTF-8 of at most"
                            + " 1 MiB. Further such records are skipped without a warning");
        }
    }
}
