package dev.shortrace.connectors.trace;

import dev.shortrace.events.EventBatch;

/** The bounds on input. Together they keep a reader's memory fixed, and each batch it makes within one record. */
public final class Limits {
    /** A line of text, without its line end. */
    public static final int LINE_BYTES = 128 << 10;

    /** The stack lines of one event, together. */
    public static final int STACK_BYTES = 128 << 10;

    /** An events record after Kafka has decompressed it, and a batch in a file. */
    public static final int RECORD_BYTES = 1 << 20;

    /** Leaves room in a record for one more line and its stack, which may triple in size as UTF-8. */
    private static final int BATCH_NAME_BYTES = 128 << 10;

    private Limits() {}

    /** Whether it is time to hand a batch on and start another. */
    public static boolean isFull(EventBatch batch) {
        return batch.size() >= EventBatch.TARGET_SIZE || batch.names().bytes() >= BATCH_NAME_BYTES;
    }
}
