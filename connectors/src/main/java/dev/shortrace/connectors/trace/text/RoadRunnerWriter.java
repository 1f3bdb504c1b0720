package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.Numbering;
import dev.shortrace.detectors.Op;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;

/** Writes a log as RAPID's variant of RoadRunner's print tool would, with each start and join once. */
final class RoadRunnerWriter extends TextWriter {
    private static final String RESERVED = ",)";

    private final Numbering threads = new Numbering("", Integer.MAX_VALUE);

    /** For each thread whose latest event is a fork, the thread forked. */
    private final Map<String, String> justForked = new HashMap<>();

    RoadRunnerWriter(OutputStream out) {
        super("a RoadRunner log", out);
    }

    @Override
    protected void event(String thread, Op op, String operand, String site) throws IOException {
        String forked = op == Op.FORK ? justForked.put(thread, operand) : justForked.remove(thread);
        if (op == Op.FORK && operand.equals(forked)) {
            throw refusal("the same fork twice in a row");
        }
        int number = threads.of(thread);
        String argument = Text.namesThread(op)
                ? Integer.toString(threads.of(operand))
                : operand.isEmpty() && !Text.orders(op) ? "-" : escape(operand, RESERVED);
        String tail = "";
        if (op == Op.READ || op == Op.WRITE) {
            String place = firstLine(site);
            tail = "  null  " + (place.isEmpty() ? RoadRunnerLine.NO_SITE : escape(place, ","));
        } else {
            lose(Loss.SITES, !site.isEmpty());
        }
        line("@  " + word(op) + "(" + number + "," + argument + ")" + tail);
        lose(Loss.NAMES, threads.renamed());
        lose(Loss.IGNORED_KINDS, !Text.orders(op) && op != Op.DUMMY);
    }

    private static String word(Op op) {
        return switch (op) {
            case READ -> "Rd";
            case WRITE -> "Wr";
            case VOLATILE_READ -> "VRd";
            case VOLATILE_WRITE -> "VWr";
            case ACQUIRE -> "Acquire";
            case RELEASE -> "Release";
            case FORK -> "Start";
            case JOIN -> "Join";
            default -> "Dummy";
        };
    }
}
