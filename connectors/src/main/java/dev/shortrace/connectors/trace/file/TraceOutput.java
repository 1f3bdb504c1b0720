package dev.shortrace.connectors.trace.file;

import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.TraceWriter;
import dev.shortrace.connectors.trace.rapidbin.RapidBinWriter;
import dev.shortrace.connectors.trace.text.TextWriters;
import dev.shortrace.connectors.wire.TraceFileWriter;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.OutputStream;

/** The steps of rewriting a trace. */
public final class TraceOutput {
    private TraceOutput() {}

    /** The stream, compressed if the file's name ends in .gz, .zst, .xz or .bz2. */
    public static OutputStream compress(OutputStream out, String fileName) throws IOException {
        Compression compression = Compression.ofName(fileName);
        return compression == null ? out : Codecs.encoder(compression, out);
    }

    public static TraceWriter writer(TraceFormat format, OutputStream out) throws IOException {
        return switch (format) {
            case STD -> TextWriters.std(out);
            case RAPIDBIN -> new RapidBinWriter(out);
            case ROADRUNNER -> TextWriters.roadRunner(out);
            case CSV -> TextWriters.csv(out);
            case BINARY -> new TraceFileWriter(out);
        };
    }

    /** Writes every batch, numbering those that have no number, so that a reader can tell if one goes missing. */
    public static void copy(TraceReader from, TraceWriter to) throws IOException {
        EventBatch batch = new EventBatch();
        long next = 0;
        while (from.read(batch)) {
            if (batch.firstIndex() == EventBatch.UNNUMBERED) {
                batch.setFirstIndex(next);
            }
            next = Math.max(next, batch.firstIndex() + batch.size());
            to.write(batch);
        }
    }
}
