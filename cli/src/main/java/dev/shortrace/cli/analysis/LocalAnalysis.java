package dev.shortrace.cli.analysis;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.analysis.grouping.Subject;
import dev.shortrace.analysis.options.DetectorOptions;
import dev.shortrace.analysis.options.Quantities;
import dev.shortrace.cli.console.InputWarnings;
import dev.shortrace.cli.console.Outcome;
import dev.shortrace.cli.console.ProgressLine;
import dev.shortrace.cli.output.ReportWriter;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.RefusedEventException;
import dev.shortrace.detectors.Settings;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Analyses traces in this process, each with its parsing on a second thread. Several threads may each analyse one. */
public final class LocalAnalysis {
    private final Settings settings;
    private final ReportWriter writer;
    private final Outcome outcome;
    private final ProgressLine progress;

    public LocalAnalysis(Settings settings, ReportWriter writer, Outcome outcome, ProgressLine progress) {
        this.settings = fitted(settings);
        this.writer = writer;
        this.outcome = outcome;
        this.progress = progress;
    }

    private static Settings fitted(Settings settings) {
        long allowance = DetectorOptions.heapAllowance();
        if (settings.maxState() <= allowance) {
            return settings;
        }
        System.err.println("shortrace: warning: --max-state is lowered to " + Quantities.bytes(allowance)
                + " to fit the heap; JAVA_OPTS=-Xmx... makes that larger");
        return settings.withMaxState(allowance);
    }

    /** How many traces can be analysed at once within the heap. */
    public int tracesThatFit() {
        return (int) Math.min(Integer.MAX_VALUE, Math.max(1, DetectorOptions.heapAllowance() / settings.maxState()));
    }

    /** Writes a trace's reports. Bad input ends only that trace, with the cause in its summary. */
    public void analyze(TraceInput input) {
        TraceReader reader;
        try {
            reader = input.open(new InputWarnings(input.id()));
        } catch (IOException e) {
            write(List.of(new TraceAnalysis(input.id(), settings).finish(e.getMessage())), null, true);
            return;
        }
        analyze(input.id(), reader);
    }

    /** Like {@link #analyze(TraceInput)}, and closes the reader. */
    public void analyze(String trace, TraceReader reader) {
        TraceAnalysis analysis = new TraceAnalysis(trace, settings);
        Pending pending = new Pending();
        String error = null;
        try (ReadAhead batches = ReadAhead.of(reader)) {
            for (EventBatch batch = batches.next(); batch != null; batch = batches.next()) {
                analysis.accept(batch, pending);
                progress.events(trace, analysis.nextIndex());
                pending.drain(analysis, batches.drained());
            }
            analysis.endOfEvents(pending);
        } catch (IOException | RefusedEventException e) {
            error = e.getMessage();
        }
        pending.accept(analysis.finish(error));
        pending.drain(analysis, true);
    }

    /** A failure to write is unchecked, so that it is never taken for bad input. */
    private synchronized void write(List<Report> reports, Report.@Nullable Progress totals, boolean flush) {
        try {
            if (totals != null) {
                writer.observe(totals);
            }
            for (Report report : reports) {
                progress.clear();
                writer.write(report);
                outcome.see(report);
            }
            if (flush) {
                writer.flush();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The reports of one batch. They wait for its end, when the trace's notes can say which code is the user's own. */
    private final class Pending implements Consumer<Report> {
        private final List<Report> reports = new ArrayList<>();
        private boolean fromAgent;

        @Override
        public void accept(Report report) {
            reports.add(report);
            Optional<Finding> finding = report.asFinding();
            fromAgent |= finding.isPresent() && Subject.isFromAgent(finding.get());
        }

        void drain(TraceAnalysis analysis, boolean flush) {
            write(reports, fromAgent ? analysis.progress() : null, flush || fromAgent);
            reports.clear();
            fromAgent = false;
        }
    }
}
