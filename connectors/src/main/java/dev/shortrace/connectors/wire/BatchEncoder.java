package dev.shortrace.connectors.wire;

import dev.shortrace.connectors.trace.Bytes;
import dev.shortrace.events.EventBatch;
import dev.shortrace.events.Names;
import java.util.ArrayList;
import java.util.List;

/** Writes events as the binary batches of {@link BatchLayout}. */
public final class BatchEncoder {
    /** The largest batch written. It leaves room for a key and Kafka's framing in a request of 1 MiB. */
    public static final int MAX_BYTES = 1_000_000;

    private BatchEncoder() {}

    /**
     * The batch as one record. A batch from a trace reader always fits.
     *
     * @throws IllegalArgumentException if it takes more than {@link #MAX_BYTES}; see {@link #encodeSplitting}
     */
    public static byte[] encode(EventBatch batch) {
        long length = length(batch);
        if (!fits(batch)) {
            throw new IllegalArgumentException(batch.size() + " events with "
                    + batch.names().size() + " names take " + length + " bytes, which no record holds");
        }
        byte[] out = new byte[(int) length];
        int eventBytes = eventBytes(batch);
        putEvents(batch, eventBytes, out, putNames(batch.names(), out));
        int flags = BatchLayout.flags(batch.afterGap(), batch.last());
        BatchLayout.seal(
                out,
                version(batch),
                flags,
                eventBytes,
                batch.firstIndex(),
                batch.names().size(),
                batch.size());
        return out;
    }

    /**
     * The batch as one record if it fits, and otherwise as several in order.
     *
     * @throws IllegalArgumentException if the names of a single event do not fit
     */
    public static List<byte[]> encodeSplitting(EventBatch batch) {
        List<byte[]> records = new ArrayList<>(1);
        if (fits(batch)) {
            records.add(encode(batch));
        } else if (batch.size() <= 1) {
            records.add(encode(slice(batch, 0, batch.size())));
        } else {
            records.addAll(encodeSplitting(slice(batch, 0, batch.size() / 2)));
            records.addAll(encodeSplitting(slice(batch, batch.size() / 2, batch.size())));
        }
        return records;
    }

    /** The record that ends a trace whose next event would have had this index, or {@link EventBatch#UNNUMBERED}. */
    public static byte[] endMarker(long nextIndex) {
        EventBatch marker = new EventBatch();
        marker.setFirstIndex(nextIndex);
        marker.setLast(true);
        return encode(marker);
    }

    private static boolean fits(EventBatch batch) {
        return length(batch) <= MAX_BYTES && eventBytes(batch) <= BatchLayout.MAX_EVENT_BYTES;
    }

    private static long length(EventBatch batch) {
        Names names = batch.names();
        long length = BatchLayout.HEADER_BYTES + BatchLayout.CHECKSUM_BYTES + (long) batch.size() * eventBytes(batch);
        for (int id = 0; id < names.size(); id++) {
            int name = names.length(id);
            length += name + BatchLayout.lengthBytes(name);
        }
        return length;
    }

    private static int version(EventBatch batch) {
        return batch.isPlain() ? BatchLayout.PLAIN_VERSION : BatchLayout.VERSION;
    }

    private static int eventBytes(EventBatch batch) {
        int bytes = BatchLayout.MIN_EVENT_BYTES;
        while (batch.names().size() > 1L << BatchLayout.nameBits(version(batch), bytes)) {
            bytes++;
        }
        return bytes;
    }

    private static int putNames(Names names, byte[] out) {
        int at = BatchLayout.HEADER_BYTES;
        for (int id = 0; id < names.size(); id++) {
            at = names.copy(id, out, BatchLayout.putLength(out, at, names.length(id)));
        }
        return at;
    }

    private static void putEvents(EventBatch batch, int eventBytes, byte[] out, int from) {
        int actionBits = BatchLayout.actionBits(version(batch));
        int bits = BatchLayout.nameBits(version(batch), eventBytes);
        for (int i = 0, at = from; i < batch.size(); i++, at += eventBytes) {
            Bytes.putWord(
                    out,
                    at,
                    BatchLayout.event(
                            batch.thread(i), batch.action(i), batch.operand(i), batch.site(i), actionBits, bits));
        }
    }

    private static EventBatch slice(EventBatch whole, int from, int to) {
        EventBatch part = new EventBatch();
        Names names = part.names();
        for (int i = from; i < to; i++) {
            part.add(
                    names.intern(whole.names(), whole.thread(i)),
                    whole.action(i),
                    names.intern(whole.names(), whole.operand(i)),
                    names.intern(whole.names(), whole.site(i)));
        }
        if (whole.firstIndex() != EventBatch.UNNUMBERED) {
            part.setFirstIndex(whole.firstIndex() + from);
        }
        part.setAfterGap(whole.afterGap() && from == 0);
        part.setLast(whole.last() && to == whole.size());
        return part;
    }
}
