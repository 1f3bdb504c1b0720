package dev.shortrace.cli.analysis;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.analysis.options.DetectorOptions;
import dev.shortrace.analysis.options.Quantities;
import dev.shortrace.cli.console.InputWarnings;
import dev.shortrace.cli.console.Outcome;
import dev.shortrace.cli.console.ProgressLine;
import dev.shortrace.cli.output.ReportWriter;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.detectors.RefusedEventException;
import dev.shortrace.detectors.Settings;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Consumer;

/** Analyses traces in this process, one after another, with parsing on a second thread. */
public final class LocalAnalysis {
    private final Settings settings;
    private final Output output;
    private final Outcome outcome = new Outcome();
    private final ProgressLine progress = new ProgressLine();

    public LocalAnalysis(Settings settings, ReportWriter writer) {
        this.settings = fitted(settings);
        output = new Output(writer);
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

    /** Writes a trace's reports. Bad input ends only that trace, with the cause in its summary. */
    public void analyze(TraceInput input) {
        TraceAnalysis analysis = new TraceAnalysis(input.id(), settings);
        String error = null;
        try (ReadAhead batches = ReadAhead.of(input.open(new InputWarnings(input.id())))) {
            for (EventBatch batch = batches.next(); batch != null; batch = batches.next()) {
                analysis.accept(batch, output);
                progress.events(input.id(), analysis.nextIndex());
                if (batches.drained()) {
                    output.flush();
                }
            }
            analysis.endOfEvents(output);
        } catch (IOException | RefusedEventException e) {
            error = e.getMessage();
        }
        output.accept(analysis.finish(error));
    }

    /** The exit status for the traces so far. */
    public int status() {
        return outcome.status();
    }

    /** A failure to write is unchecked, so that it is never taken for bad input. */
    private final class Output implements Consumer<Report> {
        private final ReportWriter writer;

        Output(ReportWriter writer) {
            this.writer = writer;
        }

        @Override
        public void accept(Report report) {
            progress.clear();
            try {
                writer.write(report);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            outcome.see(report);
        }

        void flush() {
            try {
                writer.flush();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
