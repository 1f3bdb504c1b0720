package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.Limits;
import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.EventBatch;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The log of RoadRunner's print tool. It prints a start, a join and a wait both before and after the call, while
 * RAPID's variant of the tool prints starts and joins once. A doubled start tells the two apart.
 */
final class RoadRunnerParser implements LineParser {
    /** Bounds the memory for calls that have begun and not returned: some 100,000 threads. */
    private static final int MAX_CALL_BYTES = 16 << 20;

    private static final int BYTES_PER_CALL = 160;

    /** A call whose second line is awaited, and the event that its return stands for, if that is still owed. */
    private record Call(
            String word, String argument, @Nullable Op owed) {}

    private final Map<String, Call> calls = new HashMap<>();
    private int callBytes;
    private boolean printsTwice;
    private boolean sawTool;
    private boolean sawText;

    static boolean recognizes(String raw) {
        RoadRunnerLine line = RoadRunnerLine.find(raw);
        return line != null && Text.isNumber(line.thread(), 0);
    }

    @Override
    public boolean parse(Lines lines, EventBatch batch) throws TraceFormatException {
        while (lines.hasNext() && !Limits.isFull(batch)) {
            String raw = lines.next();
            RoadRunnerLine line = RoadRunnerLine.find(raw);
            sawText |= !raw.isBlank();
            if (line != null) {
                parseLine(line, raw, lines, batch);
            }
        }
        return lines.hasNext();
    }

    @Override
    public void finish() throws TraceFormatException {
        if (sawText && !sawTool) {
            throw new TraceFormatException("not a trace: no line is from RoadRunner's print tool");
        }
    }

    private void parseLine(RoadRunnerLine line, String raw, Lines lines, EventBatch batch) throws TraceFormatException {
        String thread = line.thread();
        String argument = line.argument();
        Op op = op(line.word());
        sawTool |= Text.isNumber(thread, 0);
        if (op == null) {
            return;
        }
        if (argument == null
                || !Text.isNumber(thread, 0)
                || (argument.isEmpty() && Text.orders(op) && !line.word().equals("interrupted"))
                || (Text.namesThread(op) && !Text.isNumber(argument, 0))) {
            throw lines.fault("expected Operation(thread number,operand), found " + Text.quote(Text.decode(raw)));
        }
        if (returnFromCall(thread, line.word(), argument, batch)) {
            return;
        }
        switch (line.word()) {
            case "start" -> {
                batch.add(thread, op, argument, "");
                enterCall(thread, new Call(line.word(), argument, null), lines);
            }
            case "join" -> {
                if (printsTwice) {
                    enterCall(thread, new Call(line.word(), argument, op), lines);
                } else {
                    batch.add(thread, op, argument, "");
                }
            }
            case "wait" -> {
                batch.add(thread, op, argument, "");
                enterCall(thread, new Call(line.word(), argument, Op.ACQUIRE), lines);
            }
            case "barrier" -> passBarrier(thread, argument, lines, batch);
            case "classinited", "classaccssed", "classaccessed" -> batch.add(thread, op, "class " + argument, "");
            case "interrupt" -> batch.add(thread, op, "interrupt " + argument, "");
            case "interrupted" -> batch.add(thread, op, "interrupt " + thread, "");
            default -> batch.add(thread, op, argument, op == Op.READ || op == Op.WRITE ? line.site() : "");
        }
    }

    /** A thread that acts has returned from its call. Returns whether this line only says so. */
    private boolean returnFromCall(String thread, String word, String argument, EventBatch batch) {
        Call call = calls.remove(thread);
        if (call == null) {
            return false;
        }
        callBytes -= bytes(thread, call);
        if (call.owed() != null) {
            batch.add(thread, call.owed(), call.argument(), "");
        }
        boolean repeated = call.word().equals(word) && call.argument().equals(argument);
        printsTwice |= repeated && word.equals("start");
        return repeated;
    }

    private void enterCall(String thread, Call call, Lines lines) throws TraceFormatException {
        calls.put(thread, call);
        callBytes += bytes(thread, call);
        if (callBytes > MAX_CALL_BYTES) {
            throw lines.fault("too many threads (" + calls.size() + ") are inside Start, Join or Wait at once");
        }
    }

    private static int bytes(String thread, Call call) {
        return BYTES_PER_CALL + thread.length() + 2 * call.argument().length();
    }

    private static void passBarrier(String thread, String argument, Lines lines, EventBatch batch)
            throws TraceFormatException {
        int comma = argument.lastIndexOf(',');
        String side = argument.substring(comma + 1).strip().toLowerCase(Locale.ROOT);
        if (comma <= 0 || !(side.equals("enter") || side.equals("exit"))) {
            throw lines.fault("expected Barrier(thread,object,Enter) or Barrier(thread,object,Exit)");
        }
        Op op = side.equals("enter") ? Op.VOLATILE_WRITE : Op.VOLATILE_READ;
        batch.add(thread, op, argument.substring(0, comma).stripTrailing(), "");
    }

    /** The first event that a word stands for, or null if it is none. */
    private static @Nullable Op op(String word) {
        return switch (word) {
            case "rd", "ard" -> Op.READ;
            case "wr", "awr" -> Op.WRITE;
            // The tool misspells ClassAccessed.
            case "vrd", "classaccssed", "classaccessed", "interrupted" -> Op.VOLATILE_READ;
            case "vwr", "barrier", "classinited", "interrupt" -> Op.VOLATILE_WRITE;
            case "acquire" -> Op.ACQUIRE;
            case "release", "wait" -> Op.RELEASE;
            case "start" -> Op.FORK;
            case "join" -> Op.JOIN;
            case "dummy" -> Op.DUMMY;
            default -> null;
        };
    }
}
