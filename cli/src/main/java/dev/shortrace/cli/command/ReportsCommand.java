package dev.shortrace.cli.command;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.cli.console.Outcome;
import dev.shortrace.cli.embedded.Teardown;
import dev.shortrace.cli.output.ReportWriter;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.ReportReader;
import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.job.options.KafkaOptions;
import dev.shortrace.job.options.TopicOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code shortrace reports}. */
@Command(
        name = "reports",
        description = "Prints the reports topic from its start, and goes on as reports arrive.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  shortrace reports --bootstrap-servers localhost:9092",
            "  shortrace reports --bootstrap-servers localhost:9092 --trace shop/42",
            "  shortrace reports --bootstrap-servers localhost:9092 --no-follow --format html"
        })
public final class ReportsCommand implements Callable<Integer> {
    private static final Duration POLL = Duration.ofMillis(250);

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private TopicOptions topics;

    @Mixin
    private OutputOptions output;

    @Option(names = "--trace", paramLabel = "ID", description = "Print only this trace, and end at its summary.")
    private @Nullable String trace;

    @Option(names = "--no-follow", description = "End after the reports that the topic holds now.")
    private boolean noFollow;

    @Option(names = "--progress", description = "Also print the progress records of running traces.")
    private boolean withProgress;

    private boolean closed;

    @Override
    public Integer call() throws IOException {
        Outcome outcome = output.outcome();
        KafkaAccess access = kafka.required();
        String topic = topics.topics().reports();
        try (TopicAdmin admin = new TopicAdmin(access)) {
            admin.connect();
            admin.ensureOutput(topic);
        }
        // Some formats are written only when the writer closes, which has to happen on Ctrl-C too.
        try (Teardown teardown = new Teardown();
                ReportReader reader = new ReportReader(access, topic, ReportsCommand::warnOfSkipped)) {
            ReportWriter writer = output.open(!noFollow);
            teardown.<AutoCloseable>start(() -> () -> close(writer));
            if (trace != null) {
                reader.insistOnSummaryOf(trace);
            }
            boolean done = false;
            while (!done) {
                done = print(reader.poll(POLL), writer, outcome) || (noFollow && reader.caughtUp());
            }
            close(writer);
        }
        return outcome.status();
    }

    /** Returns whether that was all. */
    private synchronized boolean print(List<ReportReader.Entry> entries, ReportWriter writer, Outcome outcome)
            throws IOException {
        if (closed) {
            return true;
        }
        for (ReportReader.Entry entry : entries) {
            Report report = entry.report();
            boolean wanted = trace == null || trace.equals(report.trace());
            if (wanted && report.isProgress() && !withProgress) {
                report.asProgress().ifPresent(writer::observe);
            } else if (wanted) {
                writer.write(report);
                outcome.see(report);
                if (trace != null && report.asFinished().isPresent()) {
                    return true;
                }
            }
        }
        writer.flush();
        return false;
    }

    private synchronized void close(ReportWriter writer) throws IOException {
        if (!closed) {
            closed = true;
            writer.close();
        }
    }

    private static void warnOfSkipped(String cause) {
        System.err.println("shortrace: warning: skipped " + PlainText.of(cause));
    }
}
