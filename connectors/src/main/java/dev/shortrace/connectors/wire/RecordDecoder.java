package dev.shortrace.connectors.wire;

import dev.shortrace.connectors.trace.Limits;
import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.connectors.trace.text.StdRecords;
import dev.shortrace.events.EventBatch;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values of the events topic: binary batches and STD text. Nothing carries over from one record to the
 * next. Reuse it, for its buffers; one thread at a time.
 */
public final class RecordDecoder {
    private final StdRecords text = new StdRecords();

    /**
     * Replaces the contents of {@code into} with the record's events. Text is unnumbered.
     *
     * @throws TraceFormatException if any part of the record is unusable. {@code into} then holds nothing of use
     */
    public void decode(byte @Nullable [] value, EventBatch into) throws TraceFormatException {
        if (value == null) {
            throw new TraceFormatException("the record has no value");
        }
        if (value.length > Limits.RECORD_BYTES) {
            throw new TraceFormatException(
                    "a record of " + value.length + " bytes is over the limit of " + Limits.RECORD_BYTES);
        }
        if (value.length > 0 && value[0] == (byte) BatchLayout.MAGIC) {
            into.clear();
            BatchDecoder.decode(value, value.length, 0, into);
        } else {
            text.parse(value, into);
        }
    }
}
