package dev.shortrace.cli.agent;

import dev.shortrace.analysis.Report;
import dev.shortrace.cli.output.ReportWriter;
import java.io.IOException;
import java.nio.file.Path;

/** Shows the trace of a {@link WatchedProgram} as {@code service/pid}, since its file is about to be deleted. */
public final class NamedReports implements ReportWriter {
    private final ReportWriter writer;
    private final String service;
    private boolean races;

    public NamedReports(ReportWriter writer, String service) {
        this.writer = writer;
        this.service = service;
    }

    public boolean sawRaces() {
        return races;
    }

    @Override
    public void write(Report report) throws IOException {
        races |= report.asRace().isPresent();
        String file = String.valueOf(Path.of(report.trace()).getFileName());
        writer.write(report.withTrace(service + "/" + file.substring(0, file.lastIndexOf('.'))));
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
