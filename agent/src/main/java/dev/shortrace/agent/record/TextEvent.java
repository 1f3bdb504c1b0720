package dev.shortrace.agent.record;

import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import java.util.List;

/**
 * An event that no hook made and whose names are ready: a note, or part of something that the agent saw happen. Such
 * events order nothing, so they may stand anywhere in the trace.
 *
 * @param action one of the {@link Actions}
 */
public record TextEvent(String thread, int action, String operand, String site) {
    /** The characters that a group may have. A group is one batch, so that it arrives whole or not at all. */
    public static final int LARGEST_GROUP = 300_000;

    /** What the lengths of an event's names and the event itself take in a batch, at most, in characters. */
    private static final int OVERHEAD = 6;

    static int length(List<TextEvent> group) {
        int length = 0;
        for (TextEvent event : group) {
            length += event.thread.length() + event.operand.length() + event.site.length() + OVERHEAD;
        }
        return length;
    }

    static EventBatch batch(List<TextEvent> group) {
        EventBatch batch = new EventBatch();
        for (TextEvent event : group) {
            batch.add(event.thread, event.action, event.operand, event.site);
        }
        return batch;
    }
}
