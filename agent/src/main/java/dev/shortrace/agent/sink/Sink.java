package dev.shortrace.agent.sink;

import java.io.Closeable;
import java.io.IOException;

/** Where the trace goes. Only the outbox's thread calls it, and it may block for as long as it likes. */
public interface Sink extends Closeable {
    /** Gets ready to write. */
    void open() throws IOException;

    /** Takes a binary batch of this many events. An exception ends the recording for good. */
    void write(byte[] batch, int events) throws IOException;

    /** The events that were taken and could not be delivered. Any thread. */
    long lost();
}
