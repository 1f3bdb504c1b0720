package dev.shortrace.events;

import dev.shortrace.detectors.Op;
import java.util.Arrays;

/**
 * Consecutive events of one trace, with the names that they use. A batch stands alone: its name numbers mean nothing
 * in the next one, so no reader or writer keeps a table that grows with the trace. Reuse it with {@link #clear()}. One
 * thread at a time.
 *
 * <p>A missing operand or site is the empty name. A site may have several lines: the place, then its callers.
 */
public final class EventBatch {
    /** The {@link #firstIndex()} of events that simply follow those before them, as text does. */
    public static final long UNNUMBERED = -1;

    /** The number of events at which readers end a batch: it keeps the batch's names in the processor's cache. */
    public static final int TARGET_SIZE = 8192;

    private final Names names = new Names();
    private int[] events = new int[64];
    private int[] scratch = {};
    private int size;
    private int actionBits;
    private long firstIndex = UNNUMBERED;
    private boolean afterGap;
    private boolean last;

    public void clear() {
        names.clear();
        size = 0;
        actionBits = 0;
        firstIndex = UNNUMBERED;
        afterGap = false;
        last = false;
    }

    /** Threads, operands and sites share this one table. */
    public Names names() {
        return names;
    }

    /** Adds an event from one of the {@link Actions} and three numbers of {@link #names()}. */
    public void add(int thread, int action, int operand, int site) {
        int at = size << 2;
        if (at == events.length) {
            events = Arrays.copyOf(events, at * 2);
        }
        events[at] = thread;
        events[at + 1] = action;
        actionBits |= action;
        events[at + 2] = operand;
        events[at + 3] = site;
        size++;
    }

    public void add(String thread, Op op, String operand, String site) {
        add(thread, op.code(), operand, site);
    }

    public void add(String thread, int action, String operand, String site) {
        add(names.intern(thread), action, names.intern(operand), names.intern(site));
    }

    /** Whether no event is a note or has a mark. */
    public boolean isPlain() {
        return Actions.isPlain(actionBits);
    }

    public int size() {
        return size;
    }

    public int thread(int event) {
        return events[event << 2];
    }

    /** The event's operation and marks, as {@link Actions} describes them. */
    public int action(int event) {
        return events[(event << 2) + 1];
    }

    public int opCode(int event) {
        return Actions.code(action(event));
    }

    public Op op(int event) {
        return Actions.op(action(event));
    }

    public int operand(int event) {
        return events[(event << 2) + 2];
    }

    public int site(int event) {
        return events[(event << 2) + 3];
    }

    /** The index in the trace of the first event, or {@link #UNNUMBERED}. */
    public long firstIndex() {
        return firstIndex;
    }

    public void setFirstIndex(long index) {
        firstIndex = index;
    }

    /** Whether the producer left out events just before this batch, whatever the numbering says. */
    public boolean afterGap() {
        return afterGap;
    }

    public void setAfterGap(boolean value) {
        afterGap = value;
    }

    /** Whether the trace ends with this batch. An end marker is a last batch, usually with no events. */
    public boolean last() {
        return last;
    }

    public void setLast(boolean value) {
        last = value;
    }

    /** Zeros for a detector to note what it has made of the names. They live here so that idle detectors have none. */
    public int[] scratch(int length) {
        if (scratch.length < length) {
            scratch = new int[length + (length >> 1)];
        } else {
            Arrays.fill(scratch, 0, length, 0);
        }
        return scratch;
    }
}
