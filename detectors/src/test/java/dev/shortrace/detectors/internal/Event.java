package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Op;
import java.util.Arrays;
import java.util.List;

/** An event of a test trace. */
record Event(String thread, Op op, String operand, String site) {
    /** Reads {@code thread|op(operand)|site} items, separated by white space. */
    static List<Event> parse(String text) {
        return Arrays.stream(text.strip().split("\\s+")).map(Event::parseOne).toList();
    }

    private static Event parseOne(String item) {
        String[] parts = item.split("[|()]", -1);
        Op op = Arrays.stream(Op.values())
                .filter(candidate -> candidate.mnemonic().equals(parts[1]))
                .findFirst()
                .orElseThrow();
        return new Event(parts[0], op, parts[2], parts.length > 4 ? parts[4] : "");
    }

    boolean isAccess() {
        return op == Op.READ || op == Op.WRITE;
    }

    @Override
    public String toString() {
        return thread + "|" + op.mnemonic() + "(" + operand + ")|" + site;
    }
}
