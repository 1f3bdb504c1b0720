package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.Limits;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a trace in one of the text formats, from UTF-8 or Latin-1. */
public final class TextReader implements TraceReader {
    /** How long the latest event of a live stream waits for stack lines, in a trace that has had none so far. */
    private static final long STACK_WAIT_MILLIS = 500;

    private final Lines lines = new Lines(4 * Limits.LINE_BYTES);
    private final PausingInput in;
    private final LineParser parser;
    private @Nullable IOException failure;

    private TextReader(InputStream in, LineParser parser) {
        this.in = new PausingInput(in);
        this.parser = parser;
    }

    public static TraceReader std(InputStream in, Consumer<String> notes) {
        return new TextReader(in, new StdParser(notes));
    }

    public static TraceReader csv(InputStream in, Consumer<String> notes) {
        return new TextReader(in, new CsvParser(notes));
    }

    public static TraceReader roadRunner(InputStream in) {
        return new TextReader(in, new RoadRunnerParser());
    }

    @Override
    public boolean read(EventBatch batch) throws IOException {
        batch.clear();
        if (failure == null) {
            try {
                gather(batch);
            } catch (IOException damage) {
                parser.flush(batch);
                failure = damage;
            }
        }
        if (batch.size() == 0 && failure != null) {
            throw failure;
        }
        return batch.size() > 0 || batch.afterGap();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    /** Waits for input only while the batch is empty. */
    private void gather(EventBatch batch) throws IOException {
        while (!parser.parse(lines, batch)) {
            if (lines.ended()) {
                parser.flush(batch);
                parser.finish();
                return;
            }
            if (batch.size() == 0 && parser.holdsEventOnChance() && in.pauses(STACK_WAIT_MILLIS)) {
                parser.flush(batch);
            }
            if (batch.size() > 0) {
                return;
            }
            lines.fill(in);
        }
    }
}
