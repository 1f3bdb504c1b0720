package dev.shortrace.cli.output;

import dev.shortrace.analysis.Report;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;

/** Writes reports in one output format. The reports of several traces may be interleaved. One thread at a time. */
public interface ReportWriter extends Flushable, Closeable {
    void write(Report report) throws IOException;

    /** Gives the totals of a running trace without printing them. Their notes say which code is the user's own. */
    default void observe(Report.Progress progress) {}
}
