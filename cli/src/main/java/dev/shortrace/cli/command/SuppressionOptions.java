package dev.shortrace.cli.command;

import dev.shortrace.cli.output.BaselineFile;
import dev.shortrace.cli.output.SuppressionFile;
import dev.shortrace.connectors.report.PlainText;
import dev.shortrace.detectors.Suppressions;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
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
        Set<String> patterns = new LinkedHashSet<>();
        for (Path file : suppressionFiles) {
            try {
                patterns.addAll(SuppressionFile.read(file));
            } catch (IOException e) {
                throw unreadable("--suppressions", file, e);
            }
        }
        Set<String> baseline = new HashSet<>();
        for (Path file : baselineFiles) {
            try {
                baseline.addAll(BaselineFile.read(file));
            } catch (IOException e) {
                throw unreadable("--baseline", file, e);
            }
        }
        return new Suppressions(List.copyOf(patterns), baseline);
    }

    private static CommandException unreadable(String option, Path file, IOException e) {
        String cause = e instanceof NoSuchFileException
                ? "no such file"
                : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
        return new CommandException(ExitStatus.BAD_INPUT, PlainText.of(option + " " + file + ": " + cause));
    }
}
