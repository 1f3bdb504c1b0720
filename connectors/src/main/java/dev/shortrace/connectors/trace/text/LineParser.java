package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.events.EventBatch;

/** The grammar of one text format, with what it must remember from line to line. */
interface LineParser {
    /**
     * Adds the events of the complete lines.
     *
     * @return whether it stopped early, because the batch must end here
     */
    boolean parse(Lines lines, EventBatch batch) throws TraceFormatException;

    /** The text has ended. Throws if it was no trace. */
    void finish() throws TraceFormatException;

    /** Whether an event is held back only on the chance that the next line adds to it. */
    default boolean holdsEventOnChance() {
        return false;
    }

    /** Adds the event held back, if there is one. */
    default void flush(EventBatch batch) {}
}
