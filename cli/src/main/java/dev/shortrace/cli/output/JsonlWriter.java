package dev.shortrace.cli.output;

import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.report.ReportJson;
import java.io.IOException;
import java.io.OutputStream;

/** {@code --format jsonl}: the records of the reports topic, one on each line. */
public final class JsonlWriter implements ReportWriter {
    private final OutputStream out;

    public JsonlWriter(OutputStream out) {
        this.out = out;
    }

    @Override
    public void write(Report report) throws IOException {
        out.write(ReportJson.encode(report));
        out.write('\n');
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
