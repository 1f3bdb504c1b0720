package dev.shortrace.cli.command;

import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import dev.shortrace.cli.console.InputWarnings;
import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.TraceWriter;
import dev.shortrace.connectors.trace.file.TraceFormat;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.connectors.trace.file.TraceOutput;
import dev.shortrace.connectors.trace.text.TextWriters;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code shortrace convert}. */
@Command(
        name = "convert",
        description = "Rewrites a trace in another format, with the same races.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  shortrace convert trace.data trace.std",
            "  shortrace convert trace.std trace.srb.zst",
            "  shortrace convert trace.srb - | less"
        })
public final class ConvertCommand implements Callable<Integer> {
    private static final String STANDARD_OUTPUT = "-";

    @Parameters(index = "0", paramLabel = "IN", description = "A trace, plain or compressed, or - for standard input.")
    private String input = "";

    @Parameters(
            index = "1",
            paramLabel = "OUT",
            description = "A file named .std, .data, .rr, .csv or .srb, and then .gz, .zst, .xz or .bz2 to compress it;"
                    + " or - for standard output.")
    private String output = "";

    @Option(names = "--input-format", paramLabel = "FORMAT", description = InputOptions.FORMAT_HELP)
    private @Nullable TraceFormat inputFormat;

    @Option(
            names = "--output-format",
            paramLabel = "FORMAT",
            description = "One of the same. Default: by the name of OUT, and std on standard output.")
    private @Nullable TraceFormat outputFormat;

    @Option(
            names = "--for-rapid",
            description = "Keep to the part of STD that RAPID reads: no stack lines, no spaces, only its operations.")
    private boolean forRapid;

    @Override
    public Integer call() throws IOException {
        TraceFormat format = format();
        if (Files.isDirectory(Path.of(input)) || Files.isDirectory(Path.of(output))) {
            throw new CommandException(ExitStatus.BAD_INPUT, "convert takes one file and writes one, not folders");
        }
        List<String> losses;
        try (TraceReader reader = new TraceInput(input, inputFormat).open(new InputWarnings(input))) {
            losses = output.equals(STANDARD_OUTPUT)
                    ? write(reader, format, new FileOutputStream(FileDescriptor.out))
                    : writeFile(reader, format);
        } catch (TraceFormatException fault) {
            throw new CommandException(ExitStatus.BAD_INPUT, input + ": " + fault.getMessage());
        } catch (OutOfMemoryError full) {
            throw new CommandException(
                    ExitStatus.FAILURE, input + ": too many names to number in this heap; raise -Xmx in JAVA_OPTS");
        }
        for (String loss : losses) {
            System.err.println("shortrace: warning: " + output + ": " + loss);
        }
        return ExitStatus.OK;
    }

    private TraceFormat format() {
        TraceFormat format = outputFormat != null ? outputFormat : TraceFormat.ofName(output);
        if (format == null && !output.equals(STANDARD_OUTPUT) && !forRapid) {
            throw new CommandException(
                    ExitStatus.BAD_INPUT, output + ": name it .std, .data, .rr, .csv or .srb, or give --output-format");
        }
        if (forRapid && format != null && format != TraceFormat.STD) {
            throw new CommandException(ExitStatus.BAD_INPUT, "--for-rapid writes std, not " + format);
        }
        return format == null ? TraceFormat.STD : format;
    }

    /** A file appears only when it is whole, so a failure loses nothing and IN may be OUT. */
    private List<String> writeFile(TraceReader reader, TraceFormat format) throws IOException {
        Path target = Path.of(output).toAbsolutePath();
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            return write(reader, format, Files.newOutputStream(target));
        }
        target = Files.exists(target) ? target.toRealPath() : target;
        Path partial =
                target.resolveSibling(".shortrace-" + ProcessHandle.current().pid() + ".part");
        if (!Files.isWritable(partial.getParent())) {
            throw new CommandException(ExitStatus.BAD_INPUT, output + ": its folder is missing or read-only");
        }
        partial.toFile().deleteOnExit();
        List<String> losses = write(reader, format, Files.newOutputStream(partial));
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        return losses;
    }

    /** After a failure the writer is left open, so that what went to a pipe is not marked as complete. */
    private List<String> write(TraceReader reader, TraceFormat format, OutputStream destination) throws IOException {
        try (destination) {
            OutputStream out = TraceOutput.compress(destination, output);
            TraceWriter writer = forRapid ? TextWriters.stdForRapid(out) : TraceOutput.writer(format, out);
            TraceOutput.copy(reader, writer);
            writer.close();
            return writer.losses();
        }
    }
}
