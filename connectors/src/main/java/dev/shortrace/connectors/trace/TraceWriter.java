package dev.shortrace.connectors.trace;

import dev.shortrace.events.EventBatch;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/**
 * Writes one trace, a batch at a time. Closing completes the trace and closes the destination.
 *
 * <p>The trace that is read back has the same races. What bears on races and does not fit the format is refused;
 * anything else that does not fit is listed in {@link #losses()}.
 */
public interface TraceWriter extends Closeable {
    /** Appends the batch, or throws {@link TraceFormatException} if the format cannot hold one of its events. */
    void write(EventBatch batch) throws IOException;

    /** What was changed or left out so far, a phrase for each kind. */
    default List<String> losses() {
        return List.of();
    }
}
