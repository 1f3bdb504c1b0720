package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.TraceFormatException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tolerates a few title lines above a trace. They are excused only if an event follows them, and since a title may be
 * a mistyped event, the user is then told of each.
 */
final class Preamble {
    static final int MAX_LINES = 8;

    private final Consumer<String> notes;
    private final List<String> untold = new ArrayList<>();
    private @Nullable TraceFormatException firstFault;
    private int count;
    private boolean over;

    Preamble(Consumer<String> notes) {
        this.notes = notes;
    }

    void reset() {
        untold.clear();
        firstFault = null;
        count = 0;
        over = false;
    }

    boolean isOver() {
        return over;
    }

    /** An event has been seen. */
    void end() {
        if (!over) {
            untold.forEach(notes);
        }
        over = true;
    }

    /** Whether the line can be a title: it comes before the events, and is not one that was written wrongly. */
    boolean admits(String raw) {
        return !over && !Text.holdsCall(raw, 0);
    }

    /** Passes over a title, given what is wrong with it as an event. */
    void skipTitle(Lines place, String cause) throws TraceFormatException {
        skipHeader(place, cause);
        untold.add(place.where() + ": skipped as a title: " + cause);
    }

    /** The same, with no note, for a line that is surely no event. */
    void skipHeader(Lines place, String cause) throws TraceFormatException {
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
