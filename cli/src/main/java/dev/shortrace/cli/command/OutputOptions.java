package dev.shortrace.cli.command;

import dev.shortrace.analysis.FindingKind;
import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import dev.shortrace.cli.console.Outcome;
import dev.shortrace.cli.output.Destination;
import dev.shortrace.cli.output.JsonlWriter;
import dev.shortrace.cli.output.Notices;
import dev.shortrace.cli.output.ReportWriter;
import dev.shortrace.cli.output.ReportWriters;
import dev.shortrace.cli.output.SarifWriter;
import dev.shortrace.cli.output.SourcePath;
import dev.shortrace.cli.output.TextStyle;
import dev.shortrace.cli.output.TextWriter;
import dev.shortrace.cli.web.HtmlWriter;
import dev.shortrace.connectors.trace.file.TraceFolder;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How and where a command writes its reports, and which findings make it fail. */
public final class OutputOptions {
    /** The constants are spelled as on the command line. */
    enum Format {
        text,
        jsonl,
        sarif,
        html
    }

    /** The plural of each {@link FindingKind}, and a word for none of them. */
    enum FailOn {
        races,
        suspects,
        deadlocks,
        none
    }

    private static final List<String> PROJECT_FILES =
            List.of(".git", "pom.xml", "settings.gradle", "settings.gradle.kts");

    @Option(names = "--format", paramLabel = "FORMAT", description = "One of ${COMPLETION-CANDIDATES}. Default: text.")
    private Format format = Format.text;

    @Option(names = "--output", paramLabel = "FILE", description = "Write the report here. Default: standard output.")
    private @Nullable Path output;

    @Option(
            names = "--also",
            paramLabel = "FORMAT=FILE",
            description = "Write the report in this format too, as html=races.html. May be repeated.")
    private List<String> also = new ArrayList<>();

    @Option(
            names = "--fail-on",
            paramLabel = "KIND",
            split = ",",
            description = "The findings that give status 66, from ${COMPLETION-CANDIDATES}. Default: races.")
    private @Nullable List<FailOn> failOn;

    @Option(names = "--libraries", description = "In text, show the findings, frames and locks of libraries in full.")
    private boolean libraries;

    @Option(names = "--verbose", description = "In text, show the schedule of each finding and all statistics.")
    private boolean verbose;

    @Option(
            names = "--sarif-category",
            paramLabel = "NAME",
            description = "Tells this SARIF log from others that are uploaded with it.")
    private String sarifCategory = "";

    @Mixin
    private SourceOptions sourceOptions;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    /** What sees the command's reports and works out its exit status. */
    public Outcome outcome() {
        Set<FindingKind> kinds = EnumSet.noneOf(FindingKind.class);
        for (FindingKind kind : FindingKind.values()) {
            if (failOn == null ? kind == FindingKind.RACE : failOn.contains(FailOn.valueOf(kind.noun() + "s"))) {
                kinds.add(kind);
            }
        }
        return new Outcome(kinds);
    }

    /**
     * Empties the output files, so call it after the other options are checked and before the work begins. Flush the
     * writer whenever input pauses, and close it even after a failure: some formats are only then written.
     *
     * @param live whether the input comes as it happens, so that a reader should not have to wait for its end
     */
    public ReportWriter open(boolean live) {
        List<ReportWriter> others = openOthers();
        ReportWriter main = writer(format, stream(), live);
        return joined(file().isEmpty() ? main : new Notices(main, System.err, file(), false), others);
    }

    /**
     * Like {@link #open}, for a command that shares its standard output with a running program. Text appears there at
     * once. Any other format waits in {@code folder} for the end, and meanwhile standard error names each bug.
     */
    public ReportWriter openBesideProgram(Path folder) throws IOException {
        List<ReportWriter> others = openOthers();
        if (file().isEmpty() && format == Format.text) {
            return joined(writer(format, stream(), true), others);
        }
        OutputStream out = file().isEmpty() ? Destination.standardOutputOnClose(folder.resolve("report")) : stream();
        return joined(new Notices(writer(format, out, false), System.err, file(), true), others);
    }

    /** The main report closes last, so that its verdict is the last word. */
    private static ReportWriter joined(ReportWriter main, List<ReportWriter> others) {
        others.add(main);
        return others.size() == 1 ? main : new ReportWriters(others);
    }

    /** The output file as the user gave it; empty for standard output. */
    private String file() {
        return output == null || output.toString().equals("-") ? "" : output.toString();
    }

    private OutputStream stream() {
        return file().isEmpty() ? Destination.standardOutput() : create("--output", Path.of(file()));
    }

    /** Checks every destination before it empties any. */
    private List<ReportWriter> openOthers() {
        sourceOptions.folders();
        Map<Path, Format> files = new LinkedHashMap<>();
        Set<Path> taken = new HashSet<>(Set.of(Path.of(file()).toAbsolutePath().normalize()));
        for (String text : also) {
            String[] parts = text.split("=", 2);
            if (parts.length < 2
                    || parts[1].isEmpty()
                    || parts[1].equals("-")
                    || Arrays.stream(Format.values())
                            .noneMatch(known -> known.name().equals(parts[0]))) {
                throw new CommandException(
                        ExitStatus.BAD_INPUT,
                        "--also: expected text, jsonl, sarif or html, then = and a file, but found '" + text + "'");
            }
            Path file = Path.of(parts[1]);
            if (!taken.add(file.toAbsolutePath().normalize())) {
                throw new CommandException(ExitStatus.BAD_INPUT, "--also: two reports would go to " + file);
            }
            refuseIfInput("--also", file);
            files.put(file, Format.valueOf(parts[0]));
        }
        if (!file().isEmpty()) {
            refuseIfInput("--output", Path.of(file()));
        }
        List<ReportWriter> writers = new ArrayList<>();
        for (Map.Entry<Path, Format> file : files.entrySet()) {
            writers.add(writer(file.getValue(), create("--also", file.getKey()), false));
        }
        return writers;
    }

    private ReportWriter writer(Format as, OutputStream out, boolean live) {
        List<Path> folders = sourceOptions.folders();
        return switch (as) {
            case text -> new TextWriter(out, new SourcePath(folders), new TextStyle(live, libraries, verbose));
            case jsonl -> new JsonlWriter(out);
            case sarif -> sarif(out, new SourcePath(folders.isEmpty() ? workingProject() : folders));
            case html -> new HtmlWriter(out, new SourcePath(folders));
        };
    }

    /** Code scanning needs each file's path in the repository, so SARIF looks for sources without being asked. */
    private static List<Path> workingProject() {
        return PROJECT_FILES.stream().anyMatch(name -> Files.exists(Path.of(name))) ? List.of(Path.of("")) : List.of();
    }

    private ReportWriter sarif(OutputStream out, SourcePath sources) {
        try {
            return new SarifWriter(out, sources, sarifCategory);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static OutputStream create(String option, Path file) {
        try {
            return Destination.file(file);
        } catch (IOException e) {
            throw new CommandException(ExitStatus.BAD_INPUT, option + ": cannot write " + e.getMessage());
        }
    }

    private void refuseIfInput(String option, Path file) {
        try {
            if (isInput(file)) {
                throw new CommandException(
                        ExitStatus.BAD_INPUT, option + ": " + file + " is also an input, and would be overwritten");
            }
        } catch (IOException e) {
            throw new CommandException(ExitStatus.BAD_INPUT, option + ": cannot write " + e.getMessage());
        }
    }

    /** A device or a pipe may be both input and output, since writing to it destroys nothing. */
    private boolean isInput(Path file) throws IOException {
        boolean regular = Files.isRegularFile(file);
        if (!regular && Files.exists(file)) {
            return false;
        }
        List<String> inputs = new ArrayList<>();
        for (ArgSpec parameter : command.positionalParameters()) {
            for (String name : parameter.originalStringValues()) {
                if (regular && command.findOption("--input-format") != null && new File(name).isDirectory()) {
                    inputs.addAll(TraceFolder.list(Path.of(name)).traces());
                }
                inputs.add(name.equals("-") ? "/dev/stdin" : name);
            }
        }
        for (String option : List.of("--baseline", "--suppressions", "--confirm-from")) {
            if (command.findOption(option) != null) {
                inputs.addAll(command.findOption(option).originalStringValues());
            }
        }
        for (String input : inputs) {
            if (isSameFile(file, input)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isSameFile(Path file, String other) {
        try {
            return Files.isSameFile(file, Path.of(other));
        } catch (IOException | InvalidPathException e) {
            return false;
        }
    }
}
