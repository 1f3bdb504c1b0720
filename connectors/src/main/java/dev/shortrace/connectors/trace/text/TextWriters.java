package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.TraceWriter;
import java.io.OutputStream;

/** Writers for the text formats. They write UTF-8. */
public final class TextWriters {
    private TextWriters() {}

    public static TraceWriter std(OutputStream out) {
        return new StdWriter(out);
    }

    public static TraceWriter stdForRapid(OutputStream out) {
        return new RapidStdWriter(out);
    }

    public static TraceWriter csv(OutputStream out) {
        return new CsvWriter(out);
    }

    public static TraceWriter roadRunner(OutputStream out) {
        return new RoadRunnerWriter(out);
    }
}
