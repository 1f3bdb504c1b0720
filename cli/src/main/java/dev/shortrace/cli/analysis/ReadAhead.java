package dev.shortrace.cli.analysis;

import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.InterruptedIOException;
import org.jspecify.annotations.Nullable;

/** Parses a trace on a thread of its own, a few batches ahead of the one thread that takes them. */
final class ReadAhead implements AutoCloseable, Runnable {
    private static final int BATCHES = 8;

    private final TraceReader reader;
    private final EventBatch[] ring = new EventBatch[BATCHES];

    /** Batch n lies at n modulo the ring's length. The last one taken is still in use. */
    private long filled;

    private long taken;
    private boolean ended;
    private @Nullable Throwable failure;

    private ReadAhead(TraceReader reader) {
        this.reader = reader;
        for (int i = 0; i < BATCHES; i++) {
            ring[i] = new EventBatch();
        }
    }

    /** Starts reading. The reader is closed when it ends or this is closed. */
    static ReadAhead of(TraceReader reader) {
        ReadAhead ahead = new ReadAhead(reader);
        Thread thread = new Thread(ahead, "shortrace-reader");
        thread.setDaemon(true);
        thread.start();
        return ahead;
    }

    /** Whether {@link #next} would have to wait. */
    synchronized boolean drained() {
        return taken == filled && !ended;
    }

    /** The next batch, valid until the next call; null at the end. A failure comes after all the batches before it. */
    synchronized @Nullable EventBatch next() throws IOException {
        while (drained()) {
            pause();
        }
        if (taken < filled) {
            if (filled - taken == BATCHES / 2) {
                notifyAll();
            }
            return ring[(int) (taken++ % BATCHES)];
        }
        if (failure instanceof IOException unreadable) {
            throw unreadable;
        }
        if (failure != null) {
            throw new IllegalStateException("the reader failed", failure);
        }
        return null;
    }

    @Override
    public void run() {
        Throwable thrown = null;
        try (reader) {
            for (EventBatch batch = free(); batch != null && reader.read(batch); batch = free()) {
                publish();
            }
        } catch (IOException | RuntimeException | Error e) {
            thrown = e;
        }
        end(thrown);
    }

    @Override
    public void close() {
        end(null);
    }

    /** A full ring is left to drain by half, so that the two threads seldom wake each other. */
    private synchronized @Nullable EventBatch free() throws InterruptedIOException {
        while (filled - taken >= BATCHES - 1 && !ended) {
            pause();
        }
        return ended ? null : ring[(int) (filled % BATCHES)];
    }

    private synchronized void publish() {
        filled++;
        notifyAll();
    }

    private synchronized void end(@Nullable Throwable cause) {
        failure = cause;
        ended = true;
        notifyAll();
    }

    @SuppressWarnings("WaitNotInLoop") // Both callers loop.
    private synchronized void pause() throws InterruptedIOException {
        try {
            wait();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while reading");
        }
    }
}
