package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.events.EventBatch;

/** Reads pieces of STD text that stand alone, such as Kafka records. Reuse it; one thread at a time. */
public final class StdRecords {
    private final Lines lines = new Lines(1024);
    private final StdParser parser = new StdParser(TraceReader.NO_NOTES);

    /** Replaces the contents of {@code batch} with all the events of {@code text}. */
    public void parse(byte[] text, EventBatch batch) throws TraceFormatException {
        batch.clear();
        lines.load(text);
        parser.startPiece();
        if (parser.parse(lines, batch)) {
            throw lines.fault(StdParser.GAP_MARKER + " must come before the events of its record");
        }
        parser.flush(batch);
        parser.finish();
        batch.setLast(parser.sawEndMarker());
    }
}
