package dev.shortrace.cli.output;

import dev.shortrace.analysis.Report;
import java.io.IOException;
import java.util.List;

/** Gives every report to several writers. */
public record ReportWriters(List<ReportWriter> writers) implements ReportWriter {
    @Override
    public void write(Report report) throws IOException {
        for (ReportWriter writer : writers) {
            writer.write(report);
        }
    }

    @Override
    public void observe(Report.Progress progress) {
        writers.forEach(writer -> writer.observe(progress));
    }

    @Override
    public void flush() throws IOException {
        for (ReportWriter writer : writers) {
            writer.flush();
        }
    }

    /** Closes them in order. One that fails does not keep the others from being written. */
    @Override
    public void close() throws IOException {
        IOException failure = null;
        for (ReportWriter writer : writers) {
            try {
                writer.close();
            } catch (IOException e) {
                failure = failure == null ? e : failure;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }
}
