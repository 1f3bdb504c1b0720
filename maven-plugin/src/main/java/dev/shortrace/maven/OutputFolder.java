package dev.shortrace.maven;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The files that the plugin keeps for one module. */
record OutputFolder(Path folder) {
    /** The formats that are written beside the text report. Each is also its file's extension. */
    static final List<String> FORMATS = List.of("html", "sarif", "jsonl");

    /** The prefix of the traces of JVMs to which the user has passed the agent's flag. */
    static final String ANY_JVM = "java";

    private static final String TRACE_SUFFIX = ".srb";

    Path textReport() {
        return report("txt");
    }

    Path report(String extension) {
        return folder.resolve("report." + extension);
    }

    Path traceFolder() {
        return folder.resolve("traces");
    }

    /** The value of the agent's option {@code file}, which gives each JVM a trace of its own. */
    Path tracePattern(String prefix) {
        return traceFolder().resolve(prefix + "-%p-%t" + TRACE_SUFFIX);
    }

    boolean hasTraces() throws IOException {
        return !traces().isEmpty();
    }

    boolean hasTraceSince(Instant start, String prefix) throws IOException {
        return traces().stream()
                .map(Path::toFile)
                .anyMatch(
                        file -> file.getName().startsWith(prefix + "-") && file.lastModified() >= start.toEpochMilli());
    }

    /** Deletes only what the plugin wrote, since the user may have named a folder that holds more. */
    void clear() throws IOException {
        for (Path trace : traces()) {
            Files.delete(trace);
        }
        deleteReports();
    }

    void deleteReports() throws IOException {
        Files.deleteIfExists(textReport());
        for (String format : FORMATS) {
            Files.deleteIfExists(report(format));
        }
    }

    private List<Path> traces() throws IOException {
        if (!Files.isDirectory(traceFolder())) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(traceFolder())) {
            return files.filter(file -> file.toString().endsWith(TRACE_SUFFIX)).toList();
        }
    }
}
