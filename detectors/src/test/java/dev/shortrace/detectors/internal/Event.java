package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import java.util.Arrays;
import java.util.List;

/** An event of a test trace. */
record Event(String thread, int action, String operand, String site) {
    Event(String thread, Op op, String operand, String site) {
        this(thread, op.code(), operand, site);
    }

    /** Reads {@code thread|op(operand)|site} items, separated by white space. */
    static List<Event> parse(String text) {
        return Arrays.stream(text.strip().split("\\s+")).map(Event::parseOne).toList();
    }

    private static Event parseOne(String item) {
        String[] parts = item.split("[|()]", -1);
        return of(parts[0], parts[1], parts[2], parts.length > 4 ? parts[4] : "");
    }

    static Event of(String thread, String action, String operand, String site) {
        if (Actions.parse(action) == Actions.UNKNOWN) {
            throw new IllegalArgumentException(action);
        }
        return new Event(thread, Actions.parse(action), operand, site);
    }

    Op op() {
        return Actions.op(action);
    }

    boolean has(int mark) {
        return (action & mark) != 0;
    }

    Event with(int marks) {
        return new Event(thread, action | marks, operand, site);
    }

    boolean isAccess() {
        return op() == Op.READ || op() == Op.WRITE;
    }

    @Override
    public String toString() {
        return thread + "|" + Actions.spell(action) + "(" + operand + ")|" + site;
    }
}
