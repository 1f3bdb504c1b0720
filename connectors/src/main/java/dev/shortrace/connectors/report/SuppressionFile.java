package dev.shortrace.connectors.report;

import dev.shortrace.analysis.PlainText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads a file of {@code race:PATTERN} lines, blank lines and {@code #} comments. */
final class SuppressionFile {
    private static final int MAX_BYTES = 1 << 20;
    private static final String BYTE_ORDER_MARK = "\ufeff";

    /** ThreadSanitizer's kinds for faults other than races. They are skipped, so that both tools can share a file. */
    private static final Set<String> OTHER_FAULTS = Set.of("thread", "mutex", "signal", "deadlock", "called_from_lib");

    private SuppressionFile() {}

    /** The patterns in order. The message of a failure gives the line and the cause. */
    static List<String> read(Path file) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IOException("larger than 1 MiB");
        }
        String[] lines = new String(bytes, StandardCharsets.UTF_8)
                .replace(BYTE_ORDER_MARK, "")
                .split("\n", -1);
        List<String> patterns = new ArrayList<>();
        for (int i = 0; i < lines.length; i++) {
            String line = lines[i].strip();
            int colon = line.indexOf(':');
            String kind = line.substring(0, Math.max(colon, 0)).strip();
            if (line.isEmpty() || line.startsWith("#") || OTHER_FAULTS.contains(kind)) {
                continue;
            }
            String pattern = line.substring(colon + 1).strip();
            if (!kind.equals("race") || pattern.isEmpty()) {
                throw new IOException(
                        "line " + (i + 1) + ": expected race:PATTERN, found '" + PlainText.shorten(line, 60) + "'");
            }
            patterns.add(pattern);
        }
        return patterns;
    }
}
