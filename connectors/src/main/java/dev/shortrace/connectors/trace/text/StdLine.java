package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One STD event line, {@code thread|op(operand)|site}, read with every tolerance. This class is the grammar. */
record StdLine(String thread, int action, String operand, String site) {
    private static final Set<String> OP_HEADINGS = Set.of("op", "operation", "event", "action", "type", "kind");

    static StdLine parse(String raw, Lines place) throws TraceFormatException {
        int bar = raw.indexOf('|');
        if (bar < 0) {
            throw place.fault(expected(raw));
        }
        String thread = Text.name(raw, 0, bar);
        String word = wordAfter(raw, bar);
        if (word == null) {
            throw place.fault(expected(raw));
        }
        int action = action(word, place);
        Op op = Actions.op(action);
        if (thread.isEmpty()) {
            throw place.fault("the thread is missing");
        }
        int at = Text.skipSpaces(raw, Text.skipSpaces(raw, bar + 1) + word.length());
        String operand = "";
        if (Text.at(raw, at) == '(') {
            int close = closing(raw, at);
            if (close < 0) {
                throw place.fault("the operand's ')' is missing, or is not followed by '|', in " + quote(raw));
            }
            operand = Text.name(raw, at + 1, close);
            at = Text.skipSpaces(raw, close + 1);
        }
        if (operand.isEmpty() && Text.orders(op)) {
            throw place.fault("'" + word + "' needs an operand, as in " + word + "(x)");
        }
        String site = Text.at(raw, at) == '|' ? site(raw, at + 1, place) : "";
        return new StdLine(thread, action, Text.operand(thread, op, operand), site);
    }

    private static int action(String word, Lines place) throws TraceFormatException {
        int action = Actions.parse(word);
        if (action == Actions.UNKNOWN) {
            boolean known = Actions.parse(word.substring(0, Text.skipLetters(word, 0))) != Actions.UNKNOWN;
            throw place.fault((known ? "unknown or misplaced mark in " : "unknown operation ") + Text.quote(word));
        }
        String fault = Actions.fault(action);
        if (fault != null) {
            throw place.fault(fault);
        }
        return action;
    }

    /** Whether the line is shaped like an event, whatever its operation. */
    static boolean hasShape(String raw) {
        int bar = raw.indexOf('|');
        return bar >= 0 && wordAfter(raw, bar) != null;
    }

    /** Whether the line is meant as an event, well written or not. A stack line has its bars inside parentheses. */
    static boolean isMeantAsEvent(String raw) {
        int bar = raw.indexOf('|');
        return hasShape(raw) || (bar >= 0 && raw.lastIndexOf('(', bar) < 0 && Text.op(secondField(raw)) != null);
    }

    /** Whether the line names the fields, as {@code thread|op(operand)|site} does. */
    static boolean isHeader(String raw) {
        return mayBeHeader(raw) && OP_HEADINGS.contains(secondField(raw).toLowerCase(Locale.ROOT));
    }

    /** Whether the line has fields, but no digit and no operation. Other headings than the usual ones look so. */
    static boolean mayBeHeader(String raw) {
        if (raw.indexOf('|') < 0) {
            return false;
        }
        for (int i = 0; i < raw.length(); i++) {
            if (Text.skipDigits(raw, i) > i) {
                return false;
            }
        }
        String word = secondField(raw);
        return Text.op(word) == null && (raw.indexOf('(') < 0 || OP_HEADINGS.contains(word.toLowerCase(Locale.ROOT)));
    }

    /** The letters that follow the first bar. */
    private static String secondField(String raw) {
        int from = Text.skipSpaces(raw, raw.indexOf('|') + 1);
        return raw.substring(from, Text.skipLetters(raw, from));
    }

    static String expected(String raw) {
        return "expected thread|op(operand)|site, found " + quote(raw);
    }

    private static String quote(String raw) {
        return Text.quote(Text.decode(raw));
    }

    /** The word after a bar with its marks, if what follows it may follow an operation. */
    private static @Nullable String wordAfter(String raw, int bar) {
        int from = Text.skipSpaces(raw, bar + 1);
        int to = Text.skipLetters(raw, from);
        while (to > from && Text.at(raw, to) == '+' && Text.skipLetters(raw, to + 1) > to + 1) {
            to = Text.skipLetters(raw, to + 1);
        }
        int next = Text.skipSpaces(raw, to);
        return to > from && (Text.at(raw, next) == '(' || endsField(raw, to)) ? raw.substring(from, to) : null;
    }

    /** An operand may hold parentheses and bars, so it ends at the first parenthesis that ends the field. */
    private static int closing(String raw, int open) {
        int close = raw.indexOf(')', open);
        while (close >= 0 && !endsField(raw, close + 1)) {
            close = raw.indexOf(')', close + 1);
        }
        return close;
    }

    private static boolean endsField(String raw, int from) {
        int next = Text.skipSpaces(raw, from);
        return next == raw.length() || raw.charAt(next) == '|' || (next > from && Text.isComment(raw, next));
    }

    private static String site(String raw, int from, Lines place) throws TraceFormatException {
        for (int at = from; at < raw.length(); at++) {
            char next = raw.charAt(at);
            if ((next == ' ' || next == '\t') && Text.isComment(raw, at + 1)) {
                return Text.name(raw, from, at);
            }
            String word = next == '|' ? wordAfter(raw, at) : null;
            if (word != null && Text.op(word.substring(0, Text.skipLetters(word, 0))) != null) {
                throw place.fault("two events on one line: " + quote(raw));
            }
        }
        return Text.name(raw, from, raw.length());
    }
}
