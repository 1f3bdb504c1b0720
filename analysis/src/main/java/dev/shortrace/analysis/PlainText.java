package dev.shortrace.analysis;

/** Makes a name from a trace safe to show: it cannot move the cursor, start a line, reorder text or hide in it. */
public final class PlainText {
    private PlainText() {}

    /** The text with each control, format and line-break character spelled as a Java Unicode escape. */
    public static String of(String text) {
        int clean = 0;
        while (clean < text.length() && text.charAt(clean) >= ' ' && text.charAt(clean) <= '~') {
            clean++;
        }
        if (clean == text.length()) {
            return text;
        }
        StringBuilder shown = new StringBuilder(text.length() + 16).append(text, 0, clean);
        for (int i = clean; i < text.length(); ) {
            int c = text.codePointAt(i);
            for (int end = i + Character.charCount(c); i < end; i++) {
                if (isControl(c)) {
                    shown.append(escape(text.charAt(i)));
                } else {
                    shown.append(text.charAt(i));
                }
            }
        }
        return shown.toString();
    }

    /** At most {@code length} characters of the text, followed by an ellipsis if that is not all. */
    public static String shorten(String text, int length) {
        if (text.length() <= length) {
            return text;
        }
        return text.substring(0, Character.isHighSurrogate(text.charAt(length - 1)) ? length - 1 : length) + "...";
    }

    /** Whether a terminal might obey the character, or hide it. */
    public static boolean isControl(int codePoint) {
        return switch (Character.getType(codePoint)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR,
                    Character.SURROGATE -> true;
            default -> false;
        };
    }

    /** The character as a Java Unicode escape. */
    public static String escape(char c) {
        return "\\u" + Integer.toHexString(0x10000 | c).substring(1);
    }
}
