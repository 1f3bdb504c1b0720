package dev.shortrace.benchmarks.offline;

import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import dev.shortrace.events.Names;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * Writes the agent's recording as RAPID can read it. RAPID has no signals, so each becomes an acquire and a release. Its
 * sites must be numbers.
 */
final class RapidCopy {
    private static final Pattern RESERVED = Pattern.compile("[|#()\\s]");

    private RapidCopy() {}

    /** Returns the number of events in the recording. Those that only the search for suspects needs are left out. */
    static long write(Path recording, Path copy) throws IOException {
        long events = 0;
        Names sites = new Names();
        try (TraceReader reader = new TraceInput(recording.toString(), null).open();
                Writer out = Files.newBufferedWriter(copy)) {
            for (EventBatch batch = new EventBatch(); reader.read(batch); events += batch.size()) {
                String[] names = new String[batch.names().size()];
                for (int i = 0; i < names.length; i++) {
                    String firstLine = batch.names().text(i).lines().findFirst().orElse("0");
                    names[i] = RESERVED.matcher(firstLine).replaceAll("_");
                }
                for (int event = 0; event < batch.size(); event++) {
                    int action = batch.action(event);
                    if (Actions.code(action) != Actions.NOTE && (action & (Actions.ASSUMED | Actions.OBSERVED)) == 0) {
                        write(out, names, sites.intern(names[batch.site(event)]), batch, event);
                    }
                }
            }
        }
        return events;
    }

    private static void write(Writer out, String[] names, int site, EventBatch batch, int event) throws IOException {
        String thread = names[batch.thread(event)] + "|";
        String rest = "(" + names[batch.operand(event)] + ")|" + site + "\n";
        Op op = batch.op(event);
        switch (op) {
            case VOLATILE_READ, VOLATILE_WRITE -> out.write(thread + "acq" + rest + thread + "rel" + rest);
            case READ, WRITE, ACQUIRE, RELEASE, FORK, JOIN -> out.write(thread + op.mnemonic() + rest);
            default -> {
                // It orders nothing and accesses nothing.
            }
        }
    }
}
