package dev.shortrace.benchmarks.offline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Draws the speed comparison as horizontal bars in SVG. */
final class SpeedPlot {
    private record Bar(String group, String tool, double seconds) {}

    private final List<Bar> bars = new ArrayList<>();

    void add(String group, String tool, double seconds) {
        bars.add(new Bar(group, tool, seconds));
    }

    void write(Path file) throws IOException {
        double scale = 450 / bars.stream().mapToDouble(Bar::seconds).max().orElse(1);
        StringBuilder body = new StringBuilder(heading(22, "Seconds for 5M events, whole process (shorter is better)"));
        String group = "";
        int y = 20;
        for (Bar bar : bars) {
            y += 21;
            if (!bar.group().equals(group)) {
                group = bar.group();
                y += 12;
                body.append(heading(y, group));
            }
            body.append(draw(bar, y, scale * bar.seconds()));
        }
        Files.writeString(file, String.format(Locale.ROOT, """
                <svg xmlns="http://www.w3.org/2000/svg" width="720" height="%d" font-family="sans-serif" font-size="13">
                <rect width="100%%" height="100%%" fill="#fff"/>
                %s</svg>
                """, y + 16, body));
    }

    private static String heading(int y, String text) {
        return "<text x=\"10\" y=\"" + y + "\" font-weight=\"bold\">" + text + "</text>\n";
    }

    private static String draw(Bar bar, int y, double width) {
        String colour = bar.tool().startsWith("RAPID") ? "#9aa0a6" : "#1a66c9";
        return String.format(Locale.ROOT, """
                <text x="190" y="%1$d" text-anchor="end">%2$s</text>
                <rect x="200" y="%3$d" width="%4$.1f" height="16" fill="%5$s"/>
                <text x="%6$.1f" y="%1$d">%7$.2f s</text>
                """, y, bar.tool(), y - 13, width, colour, 206 + width, bar.seconds());
    }
}
