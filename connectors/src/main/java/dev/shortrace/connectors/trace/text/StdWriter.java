package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import dev.shortrace.events.Names;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** Writes STD. The format has no escapes, so an event with unusual names is parsed again before it is trusted. */
final class StdWriter extends TextWriter {
    private final StdRecords parser = new StdRecords();
    private final EventBatch parsed = new EventBatch();

    StdWriter(OutputStream out) {
        super("STD", out);
    }

    @Override
    protected void event(String thread, Op op, String operand, String site) throws IOException {
        markedEvent(thread, op.code(), operand, site);
    }

    @Override
    protected void markedEvent(String thread, int action, String operand, String site) throws IOException {
        boolean usual = isUsual(thread) && isUsual(operand) && isUsual(site) && !Text.namesThread(Actions.op(action));
        if (usual) {
            line(spell(thread, action, operand, site));
        } else if (readsBack(thread, action, operand, site)) {
            for (String line : spell(thread, action, operand, site).split("\n", -1)) {
                line(line);
            }
        } else if (readsBack(thread, action, operand, "")) {
            line(spell(thread, action, operand, ""));
            lose(Loss.SITES, true);
        } else {
            throw refusal(
                    "an event that would read back as another: " + Text.quote(spell(thread, action, operand, "")));
        }
    }

    @Override
    protected void gap() throws IOException {
        line(StdParser.GAP_MARKER);
    }

    private static String spell(String thread, int action, String operand, String site) {
        String call = Actions.spell(action) + (operand.isEmpty() ? "" : "(" + operand + ")");
        return thread + "|" + call + "|" + site.replace("\n", "\n\t");
    }

    private static boolean isUsual(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) <= '#' || name.charAt(i) >= '|') {
                return false;
            }
        }
        return !name.isEmpty();
    }

    private boolean readsBack(String thread, int action, String operand, String site) {
        try {
            parser.parse(spell(thread, action, operand, site).getBytes(StandardCharsets.UTF_8), parsed);
        } catch (TraceFormatException unreadable) {
            return false;
        }
        Names names = parsed.names();
        return parsed.size() == 1
                && parsed.action(0) == action
                && names.text(parsed.thread(0)).equals(thread)
                && names.text(parsed.operand(0)).equals(operand)
                && names.text(parsed.site(0)).equals(site);
    }
}
