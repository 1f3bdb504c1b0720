package dev.shortrace.cli.command;

import dev.shortrace.connectors.trace.file.TraceFolder;
import dev.shortrace.connectors.trace.file.TraceFormat;
import dev.shortrace.connectors.trace.file.TraceInput;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The traces that a command reads. */
public final class InputOptions {
    static final String FORMAT_HELP = "std, rapidbin, roadrunner, csv or binary. Default: found from the content.";

    private static final int SKIPPED_SHOWN = 3;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "A trace, plain or compressed; a folder of traces; or - for standard input.")
    private List<String> paths = new ArrayList<>();

    @Option(names = "--input-format", paramLabel = "FORMAT", description = FORMAT_HELP)
    private @Nullable TraceFormat format;

    /**
     * The traces in the order given, each once, with folders expanded. A missing file is among them and fails when it
     * is opened, so that the others are still read.
     */
    public List<TraceInput> traces() throws IOException {
        Set<String> ids = new LinkedHashSet<>();
        for (String path : paths) {
            boolean folder = !path.equals(TraceInput.STANDARD_INPUT) && new File(path).isDirectory();
            ids.addAll(folder ? tracesIn(path) : List.of(path));
        }
        List<TraceInput> traces = new ArrayList<>();
        for (String id : ids) {
            traces.add(new TraceInput(id, format));
        }
        return traces;
    }

    /** Whether any trace comes through a pipe, and so perhaps as it happens. */
    public boolean isLive() {
        for (String path : paths) {
            File file = new File(path);
            if (path.equals(TraceInput.STANDARD_INPUT) || (file.exists() && !file.isFile() && !file.isDirectory())) {
                return true;
            }
        }
        return false;
    }

    /** A folder with no trace stands for itself, and so fails like a missing file. */
    private static List<String> tracesIn(String path) throws IOException {
        TraceFolder folder = TraceFolder.list(Path.of(path));
        List<String> others = folder.others();
        if (!others.isEmpty()) {
            String shown = String.join(", ", others.subList(0, Math.min(others.size(), SKIPPED_SHOWN)));
            String more = others.size() > SKIPPED_SHOWN ? " and " + (others.size() - SKIPPED_SHOWN) + " more" : "";
            System.err.println("shortrace: skipped, as no traces: " + shown.replaceAll("\\p{Cc}", "?") + more);
        }
        return folder.traces().isEmpty() ? List.of(path) : folder.traces();
    }
}
