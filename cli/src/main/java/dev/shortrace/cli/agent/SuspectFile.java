package dev.shortrace.cli.agent;

import dev.shortrace.analysis.Report;
import dev.shortrace.cli.output.Destination;
import dev.shortrace.cli.output.ReportWriter;
import dev.shortrace.connectors.report.KnownFindings;
import dev.shortrace.connectors.report.ReportJson;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

/** The file that the agent follows to learn where to hold threads. It gets each finding at once, as a line of JSON. */
public final class SuspectFile implements ReportWriter {
    private final OutputStream out;

    /** {@code earlier} are jsonl reports whose suspects the agent should try from the start. */
    public SuspectFile(Path file, List<Path> earlier) throws IOException {
        out = Destination.file(file);
        for (Path report : earlier) {
            KnownFindings.copyFindings("--confirm-from", report, out);
        }
        out.flush();
    }

    @Override
    public void write(Report report) throws IOException {
        if (report.asFinding().isPresent()) {
            out.write(ReportJson.encode(report));
            out.write('\n');
            out.flush();
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() throws IOException {
        out.close();
    }
}
