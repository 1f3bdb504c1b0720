package dev.shortrace.connectors.trace;

import dev.shortrace.detectors.internal.EventBatch;
import java.io.Closeable;
import java.io.IOException;

/** Writes one trace, a batch at a time. Closing completes the trace and closes the destination. */
public interface TraceWriter extends Closeable {
    /** Appends the batch, or throws {@link TraceFormatException} if the format cannot hold one of its events. */
    void write(EventBatch batch) throws IOException;
}
