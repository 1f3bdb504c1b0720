package dev.shortrace.cli.output;

import dev.shortrace.analysis.Report;
import java.io.IOException;

/** Shows the reports of one trace under another id, as for a file that is about to be deleted. */
public record RenamedTrace(ReportWriter writer, String id) implements ReportWriter {
    @Override
    public void write(Report report) throws IOException {
        writer.write(report.withTrace(id));
    }

    @Override
    public void flush() throws IOException {
        writer.flush();
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }
}
