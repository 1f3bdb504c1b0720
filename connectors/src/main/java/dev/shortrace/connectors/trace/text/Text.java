package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.Bytes;
import dev.shortrace.detectors.Op;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What the text formats share. Parsers cut up <em>raw</em> strings, which have a char for each byte, and decode each
 * name on its own: the same bytes then give the same name, whatever else is on their line.
 */
final class Text {
    static final String SYNC = "sync";

    private static final Op[] OPS = Op.values();
    private static final int QUOTED_CHARS = 60;

    private Text() {}

    /** A raw name as UTF-8 if it is that, and otherwise as Windows-1252, which extends Latin-1. */
    static String decode(String raw) {
        byte[] bytes = raw.getBytes(StandardCharsets.ISO_8859_1);
        if (Bytes.isUtf8(bytes, 0, bytes.length)) {
            return new String(bytes, StandardCharsets.UTF_8);
        }
        char[] chars = new String(bytes, Charset.forName("windows-1252")).toCharArray();
        for (int i = 0; i < chars.length; i++) {
            // The five bytes that the code page leaves out must stay distinct.
            chars[i] = chars[i] == '\uFFFD' ? raw.charAt(i) : chars[i];
        }
        return new String(chars);
    }

    /** The name that a raw field holds, without the spaces around it. */
    static String name(String raw, int from, int to) {
        String name = decode(raw.substring(from, to));
        int start = 0;
        int end = name.length();
        while (start < end && isSpace(name.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(name.charAt(end - 1))) {
            end--;
        }
        return name.substring(start, end);
    }

    /** The start of some text, safe to show in a message. */
    static String quote(String text) {
        StringBuilder quoted = new StringBuilder("'");
        for (int i = 0; i < Math.min(text.length(), QUOTED_CHARS); i++) {
            char next = text.charAt(i);
            quoted.append(Character.isISOControl(next) || Character.getType(next) == Character.FORMAT ? '?' : next);
        }
        return quoted.append(text.length() > QUOTED_CHARS ? "...'" : "'").toString();
    }

    static int skipSpaces(String raw, int from) {
        int at = from;
        while (at < raw.length()) {
            if (isSpace(raw.charAt(at))) {
                at++;
            } else if (raw.startsWith("\u00C2\u00A0", at)) {
                at += 2;
            } else {
                break;
            }
        }
        return at;
    }

    static int skipLetters(String raw, int from) {
        int at = from;
        while (at < raw.length() && (raw.charAt(at) | 0x20) >= 'a' && (raw.charAt(at) | 0x20) <= 'z') {
            at++;
        }
        return at;
    }

    static int skipDigits(String raw, int from) {
        int at = from;
        while (at < raw.length() && raw.charAt(at) >= '0' && raw.charAt(at) <= '9') {
            at++;
        }
        return at;
    }

    /** The char at an index, or a line feed past the end. */
    static char at(String raw, int index) {
        return index < raw.length() ? raw.charAt(index) : '\n';
    }

    /** Whether a comment starts here. A {@code #} before a digit numbers a stack frame or a thread instead. */
    static boolean isComment(String raw, int index) {
        return at(raw, index) == '#' && skipDigits(raw, index + 1) == index + 1;
    }

    static boolean isNumber(String text, int from) {
        return text.length() > from && skipDigits(text, from) == text.length();
    }

    /** The operation with this mnemonic, in any case. */
    static @Nullable Op op(String word) {
        for (Op op : OPS) {
            if (op.mnemonic().equalsIgnoreCase(word)) {
                return op;
            }
        }
        return null;
    }

    /** As {@link #op}, with the further spellings of CSV. For {@code sync}, the first of its two events. */
    static @Nullable Op csvOp(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "start" -> Op.FORK;
            case "enter" -> Op.BEGIN;
            case "exit" -> Op.END;
            case SYNC -> Op.VOLATILE_READ;
            default -> op(word);
        };
    }

    /** Whether an operation, and then a parenthesis or its full-width form, comes anywhere from here. */
    static boolean holdsCall(String raw, int from) {
        int index = from;
        while (index < raw.length()) {
            int end = skipLetters(raw, index);
            // U+FF08, the full-width parenthesis, in UTF-8.
            boolean opens = at(raw, skipSpaces(raw, end)) == '(' || raw.startsWith("\u00EF\u00BC\u0088", end);
            if (opens && csvOp(raw.substring(index, end)) != null) {
                return true;
            }
            index = end + 1;
        }
        return false;
    }

    /** Whether the operation can bear on races, and so needs an operand. */
    static boolean orders(Op op) {
        return op.code() < Op.ORIGIN.code();
    }

    static boolean namesThread(Op op) {
        return op == Op.FORK || op == Op.JOIN;
    }

    /** The operand as the detector must see it: many recorders write {@code T6|fork(9)} for a fork of T9. */
    static String operand(String thread, Op op, String written) {
        boolean bare = namesThread(op) && isNumber(written, 0) && thread.startsWith("T") && isNumber(thread, 1);
        return bare ? "T" + written : written;
    }

    /** Includes the no-break space of word processors, and the Ctrl-Z that ends some DOS files. */
    private static boolean isSpace(char next) {
        return next == ' ' || next == '\t' || next == '\f' || next == 0x1A || next == 0xA0;
    }
}
