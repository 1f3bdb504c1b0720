package dev.shortrace.cli.command;

import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import dev.shortrace.connectors.report.KnownFindings;
import dev.shortrace.detectors.Suppressions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The races that a command counts and does not report. */
public final class SuppressionOptions {
    @Option(
            names = "--suppressions",
            paramLabel = "FILE",
            description = "Leave out races that match a race:PATTERN line of this file. May be repeated.")
    private List<Path> suppressionFiles = new ArrayList<>();

    @Option(
            names = "--baseline",
            paramLabel = "FILE",
            description = "Leave out the races of this earlier jsonl or SARIF report. May be repeated.")
    private List<Path> baselineFiles = new ArrayList<>();

    public Suppressions load() {
        try {
            return KnownFindings.load(suppressionFiles, baselineFiles);
        } catch (IOException e) {
            throw new CommandException(ExitStatus.BAD_INPUT, String.valueOf(e.getMessage()));
        }
    }
}
