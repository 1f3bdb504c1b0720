package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import dev.shortrace.events.Actions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The observed events since the last group ended. A batch or a checkpoint may end in the middle of a group. */
final class ObservedGroup {
    /** What an event costs beside its text. */
    private static final int EVENT_BYTES = 160;

    record Event(long index, String thread, int action, String operand, String site) {
        Op op() {
            return Actions.op(action);
        }
    }

    private final List<Event> events = new ArrayList<>();
    private final long maxBytes;
    private long bytes;

    /** Takes at most a sixteenth of {@code maxState}. */
    ObservedGroup(long maxState) {
        maxBytes = maxState / 16;
    }

    void add(Event event) {
        bytes += EVENT_BYTES + 2L * (event.thread.length() + event.operand.length() + event.site.length());
        if (bytes <= maxBytes) {
            events.add(event);
        }
    }

    /** Ends the group and returns its events, or none if they were too many to keep. */
    List<Event> take() {
        List<Event> taken = bytes <= maxBytes ? List.copyOf(events) : List.of();
        events.clear();
        bytes = 0;
        return taken;
    }

    boolean isOpen() {
        return bytes > 0;
    }

    long reservedBytes() {
        return Math.min(bytes, maxBytes);
    }

    void save(StateOutput out) throws IOException {
        out.writeEach(bytes > maxBytes ? 1 : 0, events.size());
        for (Event event : events) {
            out.writeLong(event.index);
            out.writeText(event.thread);
            out.writeLong(event.action);
            out.writeText(event.operand);
            out.writeText(event.site);
        }
    }

    void restore(StateInput in) throws IOException {
        bytes = in.readCount(1) * (maxBytes + 1);
        for (long left = in.readCount(); left > 0; left--) {
            Event event = new Event(
                    in.readCount(), in.readText(), (int) in.readCount(1 << Actions.BITS), in.readText(), in.readText());
            StateInput.require(Actions.fault(event.action) == null, "an observed event");
            add(event);
        }
    }
}
