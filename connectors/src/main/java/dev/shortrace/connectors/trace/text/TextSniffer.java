package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.Limits;
import dev.shortrace.connectors.trace.TraceFormatException;
import java.io.IOException;
import java.io.InputStream;

/** Tells the text formats apart by the first line that is an event in one of them. */
public final class TextSniffer {
    /** How far to look. A RoadRunner log may start with much else. */
    public static final int MAX_BYTES = 1 << 20;

    /** What the text is. */
    public enum Verdict {
        STD,
        CSV,
        ROADRUNNER,
        UNKNOWN
    }

    private TextSniffer() {}

    /** Reads no further than it must, so a live stream is not held up. */
    public static Verdict sniff(InputStream in) throws IOException {
        Lines lines = new Lines(Limits.LINE_BYTES + 4096);
        int titles = 0;
        for (long seen = 0; seen < MAX_BYTES && (lines.hasNext() || !lines.ended()); ) {
            if (!lines.hasNext()) {
                lines.fill(in);
                continue;
            }
            String raw = lines.next();
            seen += raw.length() + 1;
            int start = Text.skipSpaces(raw, 0);
            if (start == raw.length() || raw.charAt(start) == '#') {
                continue;
            }
            boolean nearTop = titles <= Preamble.MAX_LINES;
            titles += CsvParser.isEmptyRow(raw) ? 0 : 1;
            if (nearTop && isStd(raw, lines)) {
                return Verdict.STD;
            }
            if (RoadRunnerParser.recognizes(raw)) {
                return Verdict.ROADRUNNER;
            }
            if (nearTop && CsvParser.recognizes(raw)) {
                return Verdict.CSV;
            }
        }
        return Verdict.UNKNOWN;
    }

    private static boolean isStd(String raw, Lines lines) {
        if (!StdLine.hasShape(raw)) {
            return false;
        }
        try {
            StdLine.parse(raw, lines);
            return true;
        } catch (TraceFormatException notAnEvent) {
            return false;
        }
    }
}
