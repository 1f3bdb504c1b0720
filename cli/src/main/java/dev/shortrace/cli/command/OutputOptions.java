package dev.shortrace.cli.command;

import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import dev.shortrace.cli.output.Destination;
import dev.shortrace.cli.output.JsonlWriter;
import dev.shortrace.cli.output.ReportWriter;
import dev.shortrace.cli.output.SarifWriter;
import dev.shortrace.cli.output.SourcePath;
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
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How and where a command writes its reports. */
public final class OutputOptions {
    /** The constants are spelled as on the command line. */
    enum Format {
        text,
        jsonl,
        sarif,
        html
    }

    @Option(names = "--format", paramLabel = "FORMAT", description = "One of ${COMPLETION-CANDIDATES}. Default: text.")
    private Format format = Format.text;

    @Option(names = "--output", paramLabel = "FILE", description = "Write the report here. Default: standard output.")
    private @Nullable Path output;

    @Mixin
    private SourceOptions sourceOptions;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    /**
     * Empties the output file, so call it after the other options are checked and before the work begins. Flush the
     * writer whenever input pauses, and close it even after a failure: some formats are only then written.
     */
    public ReportWriter open() {
        SourcePath sources = new SourcePath(sourceOptions.folders());
        OutputStream out =
                output == null || output.toString().equals("-") ? Destination.standardOutput() : create(output);
        return switch (format) {
            case text -> new TextWriter(out, sources);
            case jsonl -> new JsonlWriter(out);
            case sarif -> sarif(out, sources);
            case html -> new HtmlWriter(out, sources);
        };
    }

    private static ReportWriter sarif(OutputStream out, SourcePath sources) {
        try {
            return new SarifWriter(out, sources);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private OutputStream create(Path file) {
        try {
            if (isInput(file)) {
                throw new CommandException(
                        ExitStatus.BAD_INPUT, "--output: " + file + " is also an input, and would be overwritten");
            }
            return Destination.file(file);
        } catch (IOException e) {
            throw new CommandException(ExitStatus.BAD_INPUT, "--output: cannot write " + e.getMessage());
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
        for (String option : List.of("--baseline", "--suppressions")) {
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
