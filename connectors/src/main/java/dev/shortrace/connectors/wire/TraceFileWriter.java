package dev.shortrace.connectors.wire;

import dev.shortrace.connectors.trace.TraceWriter;
import dev.shortrace.events.EventBatch;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Writes this project's trace file: binary batches, one after another, up to one marked last. Each goes to the stream
 * in one write, so the stream needs no buffer. One thread at a time.
 */
public final class TraceFileWriter implements TraceWriter, Flushable {
    private final OutputStream out;
    private boolean ended;

    public TraceFileWriter(OutputStream out) {
        this.out = out;
    }

    @Override
    public void write(EventBatch batch) throws IOException {
        if (ended) {
            throw new IllegalStateException("the trace has ended");
        }
        for (byte[] record : BatchEncoder.encodeSplitting(batch)) {
            out.write(record);
        }
        ended = batch.last();
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    /** Adds an end marker, unless a last batch was written. A file without one reads as truncated. */
    @Override
    public void close() throws IOException {
        try (out) {
            if (!ended) {
                ended = true;
                out.write(BatchEncoder.endMarker(EventBatch.UNNUMBERED));
            }
        }
    }
}
