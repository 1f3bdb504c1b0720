package dev.shortrace.connectors.trace.text;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A line of RoadRunner's print tool, {@code @ Word(thread,argument) tail}.
 *
 * @param word in lower case
 * @param thread as written, which for an event is a number
 * @param argument null if the closing parenthesis is missing
 */
record RoadRunnerLine(String word, String thread, @Nullable String argument, String tail) {
    /** What RoadRunner prints for an unknown site. */
    static final String NO_SITE = "NullLoc";

    /**
     * The tool's part of a line, which may follow output of the program that did not end its own line. That output may
     * have the same shape, so a part with a thread number wins.
     */
    static @Nullable RoadRunnerLine find(String raw) {
        int start = Text.skipSpaces(raw, 0);
        if (Text.at(raw, start) == '#') {
            return null;
        }
        RoadRunnerLine found = null;
        for (int mark = raw.indexOf('@'); mark >= 0; mark = raw.indexOf('@', mark + 1)) {
            int from = Text.skipSpaces(raw, mark + 1);
            int to = Text.skipLetters(raw, from);
            int open = Text.skipSpaces(raw, to);
            if (from > mark + 1 && to > from && Text.at(raw, open) == '(') {
                int digits = Text.skipSpaces(raw, open + 1);
                boolean numbered = Text.skipDigits(raw, digits) > digits;
                if (numbered || found == null) {
                    found = split(raw.substring(from, to).toLowerCase(Locale.ROOT), raw, open);
                }
                if (numbered) {
                    break;
                }
            }
        }
        return found;
    }

    /** The site of an access: the last field, after any values and the shadow state. */
    String site() {
        int gap = tail.lastIndexOf("  ");
        String last = tail.substring(gap >= 0 ? gap + 2 : Math.max(tail.lastIndexOf(' '), tail.lastIndexOf('\t')) + 1);
        return last.equals(NO_SITE) || (gap < 0 && last.endsWith("]")) ? "" : last;
    }

    private static RoadRunnerLine split(String word, String raw, int open) {
        int close = raw.indexOf(')', open);
        int comma = raw.indexOf(',', open);
        if (close < 0) {
            return new RoadRunnerLine(word, "", null, "");
        }
        String tail = Text.name(raw, close + 1, raw.length());
        return comma < 0 || comma > close
                ? new RoadRunnerLine(word, Text.name(raw, open + 1, close), "", tail)
                : new RoadRunnerLine(word, Text.name(raw, open + 1, comma), Text.name(raw, comma + 1, close), tail);
    }
}
