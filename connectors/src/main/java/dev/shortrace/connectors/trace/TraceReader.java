package dev.shortrace.connectors.trace;

import dev.shortrace.events.EventBatch;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.Consumer;

/** Reads one trace from its start, a batch at a time. */
public interface TraceReader extends Closeable {
    /** Drops a reader's notes. */
    Consumer<String> NO_NOTES = note -> {};

    /**
     * Replaces the contents of {@code batch} with the next events. It returns what has arrived instead of waiting for a
     * full batch, and delivers every event before a damaged place before it throws. A batch may be empty, and is never
     * marked last. Only binary batches are numbered.
     *
     * @return false at the end of the trace, with nothing read
     * @throws TraceFormatException if the input is damaged, past a limit, or no trace
     */
    boolean read(EventBatch batch) throws IOException;
}
