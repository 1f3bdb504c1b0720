package dev.shortrace.agent.confirm;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The suspects that wait for a proof, by the lines of their accesses. The caller synchronises. */
final class SuspectedLines {
    /** Whoever can write the report could otherwise fill the heap. */
    static final int MOST_PAIRS = 4096;

    private static final int LONGEST_TEXT = 1000;

    private final Map<String, Line> lines = new HashMap<>();

    /** The pairs that have been suspected or proved. */
    private final Set<String> known = new HashSet<>();

    private long dropped;

    /** One line of own code, named by its frame. */
    static final class Line {
        /** Its pairs that are not proved, each with the kind of its variable. */
        final Map<String, String> pairs = new HashMap<>();

        int holdsInVain;

        /** The holds that ended at once, because the line wrote no suspected variable. */
        int holdsWithoutWrite;

        /** The time at which its current hold ends at the latest, or 0 if it has none. */
        volatile long heldUntil;
    }

    /** The variable without what differs between runs: {@code com.acme.Cache.hits} or {@code int[]}. */
    static String kindOf(String variable) {
        int at = variable.indexOf('@');
        return at < 0 ? variable : variable.substring(0, at);
    }

    @Nullable
    Line get(String frame) {
        return lines.get(frame);
    }

    long dropped() {
        return dropped;
    }

    /** Returns whether the suspect is new. */
    boolean suspect(String first, String second, String variable) {
        String pair = pair(first, second, variable);
        if (!remember(pair)) {
            return false;
        }
        for (String frame : new String[] {first, second}) {
            Line line = lines.get(frame);
            if (line == null) {
                line = new Line();
                lines.put(frame, line);
            }
            line.pairs.put(pair, kindOf(variable));
        }
        return true;
    }

    /** Returns whether the pair was a suspect until now. */
    boolean prove(String first, String second, String variable) {
        String pair = pair(first, second, variable);
        remember(pair);
        boolean suspected = false;
        for (String frame : new String[] {first, second}) {
            Line line = lines.get(frame);
            if (line != null && line.pairs.remove(pair) != null) {
                suspected = true;
                if (line.pairs.isEmpty()) {
                    line.heldUntil = 0;
                    lines.remove(frame);
                }
            }
        }
        return suspected;
    }

    private boolean remember(String pair) {
        if (known.contains(pair)) {
            return false;
        } else if (known.size() == MOST_PAIRS || pair.length() > 3 * LONGEST_TEXT) {
            dropped++;
            return false;
        }
        return known.add(pair);
    }

    private static String pair(String first, String second, String variable) {
        boolean inOrder = first.compareTo(second) <= 0;
        return (inOrder ? first : second) + '\n' + (inOrder ? second : first) + '\n' + kindOf(variable);
    }
}
