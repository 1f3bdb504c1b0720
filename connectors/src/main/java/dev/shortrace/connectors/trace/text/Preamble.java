package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.TraceFormatException;
import org.jspecify.annotations.Nullable;

/** Tolerates a few title lines above a trace. They are excused only if an event follows them. */
final class Preamble {
    static final int MAX_LINES = 8;

    private @Nullable TraceFormatException firstFault;
    private int count;
    private boolean over;

    void reset() {
        firstFault = null;
        count = 0;
        over = false;
    }

    boolean isOver() {
        return over;
    }

    /** An event has been seen. */
    void end() {
        over = true;
    }

    /** Whether the line can be a title: it comes before the events, and is not one that was written wrongly. */
    boolean admits(String raw) {
        return !over && !Text.holdsCall(raw, 0);
    }

    /** Passes over a title, given what is wrong with it as an event. */
    void skip(Lines place, String cause) throws TraceFormatException {
        if (firstFault == null) {
            firstFault = place.fault("not a trace: " + cause);
        }
        if (++count > MAX_LINES) {
            throw firstFault;
        }
    }

    /** The text has ended. */
    void finish() throws TraceFormatException {
        if (!over && firstFault != null) {
            throw firstFault;
        }
    }
}
