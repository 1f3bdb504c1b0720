package dev.shortrace.cli.command;

import dev.shortrace.analysis.options.DetectorOptions;
import dev.shortrace.cli.analysis.LocalAnalysis;
import dev.shortrace.cli.console.Outcome;
import dev.shortrace.cli.console.ProgressLine;
import dev.shortrace.cli.output.ReportWriter;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.detectors.Settings;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code shortrace analyze}. */
@Command(
        name = "analyze",
        description = "Finds the races, suspects and deadlocks of recorded traces in this process.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  shortrace analyze trace.std",
            "  shortrace analyze --detector hb --window 30K traces/",
            "  shortrace analyze --format html --output races.html trace.std.gz"
        })
public final class AnalyzeCommand implements Callable<Integer> {
    @Mixin
    private InputOptions input;

    @Mixin
    private DetectorOptions detector;

    @Mixin
    private SuppressionOptions suppressions;

    @Mixin
    private OutputOptions output;

    @Override
    public Integer call() throws IOException {
        List<TraceInput> traces = input.traces();
        Settings settings = detector.settings().withSuppressions(suppressions.load());
        Outcome outcome = output.outcome();
        try (ReportWriter writer = output.open(input.isLive())) {
            LocalAnalysis analysis = new LocalAnalysis(settings, writer, outcome, new ProgressLine());
            for (TraceInput trace : traces) {
                analysis.analyze(trace);
            }
            return outcome.status();
        }
    }
}
