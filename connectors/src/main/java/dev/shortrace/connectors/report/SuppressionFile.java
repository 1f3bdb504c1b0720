package dev.shortrace.connectors.report;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.connectors.trace.file.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;

/** Collects the patterns of files in ThreadSanitizer's format: {@code KIND:PATTERN} lines, blank lines and comments. */
final class SuppressionFile {
    /** ThreadSanitizer's kinds for faults that are not looked for. They are skipped, so both tools can share a file. */
    private static final Set<String> OTHER_FAULTS = Set.of("thread", "mutex", "signal", "called_from_lib");

    final Set<String> races = new LinkedHashSet<>();
    final Set<String> topFrames = new LinkedHashSet<>();
    final Set<String> deadlocks = new LinkedHashSet<>();

    /** Adds a file's patterns in order. The message of a failure gives the line and the cause. */
    void read(Path file) throws IOException {
        // Text that was copied from a web page brings no-break spaces, and no name has one.
        String[] lines = TextFile.read(file).replace('\u00a0', ' ').split("\\R", -1);
        for (int i = 0; i < lines.length; i++) {
            String line = lines[i].strip();
            int colon = line.indexOf(':');
            String kind = line.substring(0, Math.max(colon, 0)).strip().toLowerCase(Locale.ROOT);
            if (line.isEmpty() || line.startsWith("#") || OTHER_FAULTS.contains(kind)) {
                continue;
            }
            Set<String> patterns = switch (kind) {
                case "race" -> races;
                case "race_top" -> topFrames;
                case "deadlock" -> deadlocks;
                default -> null;
            };
            String pattern = line.substring(colon + 1).strip();
            if (patterns == null || pattern.isEmpty()) {
                throw new IOException(
                        "line " + (i + 1) + ": expected race:PATTERN, race_top:PATTERN or deadlock:PATTERN, found '"
                                + PlainText.shorten(line, 60) + "'");
            }
            patterns.add(pattern);
        }
    }
}
