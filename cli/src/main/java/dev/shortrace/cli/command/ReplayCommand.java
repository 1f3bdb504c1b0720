package dev.shortrace.cli.command;

import dev.shortrace.analysis.options.DetectorOptions;
import dev.shortrace.cli.output.ReportWriter;
import dev.shortrace.cli.stream.Replay;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.options.KafkaOptions;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code shortrace replay}. */
@Command(
        name = "replay",
        description = {
            "Finds the races of recorded traces through Kafka and the Flink job.",
            "It prints what analyze prints. Without --bootstrap-servers it starts a broker of its own."
        },
        footerHeading = "%nExamples:%n",
        footer = {"  shortrace replay trace.std", "  shortrace replay --bootstrap-servers localhost:9092 traces/"})
public final class ReplayCommand implements Callable<Integer> {
    @Mixin
    private InputOptions input;

    @Mixin
    private DetectorOptions detector;

    @Mixin
    private SuppressionOptions suppressions;

    @Mixin
    private OutputOptions output;

    @Mixin
    private KafkaOptions kafka;

    @Override
    public Integer call() throws IOException {
        List<TraceInput> traces = input.traces();
        Settings settings = detector.settings().withSuppressions(suppressions.load());
        KafkaAccess external = kafka.named();
        try (ReportWriter writer = output.open(input.isLive())) {
            return Replay.run(traces, settings, external, writer, output.outcome());
        }
    }
}
