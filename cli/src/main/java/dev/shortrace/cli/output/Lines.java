package dev.shortrace.cli.output;

import dev.shortrace.analysis.PlainText;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Collects the lines of the text report. All text passes through here, and so through {@link PlainText}. */
final class Lines {
    private static final int WIDTH = 100;

    private final StringBuilder lines = new StringBuilder();

    void add(String prefix, String text) {
        lines.append(prefix).append(PlainText.of(text)).append('\n');
    }

    /** Adds prose, broken at spaces, with later lines indented as far as the prefix reaches. */
    void wrap(String prefix, String text) {
        int room = WIDTH - prefix.length();
        String before = prefix;
        int start = 0;
        while (text.length() - start > room) {
            int space = text.lastIndexOf(' ', start + room);
            if (space <= start) {
                space = text.indexOf(' ', start + room);
            }
            if (space < 0) {
                break;
            }
            add(before, text.substring(start, space));
            before = " ".repeat(prefix.length());
            start = space + 1;
        }
        add(before, text.substring(start));
    }

    /** Moves the other's lines to the end of these. */
    void take(Lines other) {
        lines.append(other.lines);
        other.lines.setLength(0);
    }

    int length() {
        return lines.length();
    }

    List<String> toList() {
        return lines.toString().lines().toList();
    }

    void blank() {
        lines.append('\n');
    }

    void drainTo(OutputStream out) throws IOException {
        out.write(lines.toString().getBytes(StandardCharsets.UTF_8));
        lines.setLength(0);
    }
}
