package dev.shortrace.connectors.wire;

import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Reads what {@link TraceFileWriter} writes. Batches keep their numbering and gaps. */
public final class TraceFileReader implements TraceReader {
    private final InputStream in;
    private byte[] buffer = new byte[1 << 16];
    private long offset;
    private boolean ended;

    public TraceFileReader(InputStream in) {
        this.in = in;
    }

    /** Whether input that starts with these bytes is in this format. */
    public static boolean recognizes(byte[] head) {
        return head.length >= Integer.BYTES && BatchLayout.getInt(head, 0) == BatchLayout.MAGIC;
    }

    @Override
    public boolean read(EventBatch batch) throws IOException {
        batch.clear();
        if (ended) {
            if (in.read() >= 0) {
                throw BatchDecoder.fault(offset, "the file goes on after the end of its trace");
            }
            return false;
        }
        int available = in.readNBytes(buffer, 0, BatchLayout.HEADER_BYTES);
        if (available == 0) {
            throw BatchDecoder.fault(offset, "truncated: the trace has no end marker, so its writer did not finish");
        }
        int length = BatchDecoder.length(buffer, available, offset);
        if (length > buffer.length) {
            buffer = Arrays.copyOf(buffer, length + (length >> 2));
        }
        available += in.readNBytes(buffer, available, length - available);
        BatchDecoder.decode(buffer, available, offset, batch);
        offset += length;
        ended = batch.last();
        batch.setLast(false);
        return true;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
