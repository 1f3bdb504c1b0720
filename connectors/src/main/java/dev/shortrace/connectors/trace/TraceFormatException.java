package dev.shortrace.connectors.trace;

import java.io.IOException;

/** Input that cannot be read as events. The message gives the place and the cause; the caller adds whose input it is. */
public final class TraceFormatException extends IOException {
    private static final long serialVersionUID = 1L;

    /** {@code place} is as in "line 12" or "byte 4096". */
    public TraceFormatException(String place, String cause) {
        super(place + ": " + cause);
    }

    /** For a fault of the input as a whole. */
    public TraceFormatException(String cause) {
        super(cause);
    }
}
