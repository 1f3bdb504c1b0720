package dev.shortrace.detectors.internal.reporting;

/** A suppression pattern as ThreadSanitizer reads it. Matching never backtracks. */
final class Glob {
    private final String[] parts;

    Glob(String pattern) {
        String open = pattern.startsWith("^") ? pattern.substring(1) : "*" + pattern;
        parts = (open.endsWith("$") ? open.substring(0, open.length() - 1) : open + "*").split("\\*", -1);
    }

    boolean matches(String text) {
        String last = parts[parts.length - 1];
        if (parts.length == 1) {
            return text.equals(last);
        }
        if (!text.startsWith(parts[0])) {
            return false;
        }
        int at = parts[0].length();
        for (int i = 1; i < parts.length - 1; i++) {
            int found = text.indexOf(parts[i], at);
            if (found < 0) {
                return false;
            }
            at = found + parts[i].length();
        }
        return text.length() - last.length() >= at && text.endsWith(last);
    }
}
