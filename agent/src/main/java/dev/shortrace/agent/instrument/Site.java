package dev.shortrace.agent.instrument;

import org.jspecify.annotations.Nullable;

/**
 * An instrumented instruction; or a field, which has no place and shares the numbering.
 *
 * @param type the internal name of the class that holds the instruction
 * @param line 0 if unknown
 * @param owner the internal name of the class that declares the field
 * @param member the field, or the method that is called
 */
public record Site(String type, String method, @Nullable String file, int line, String owner, String member, Use use) {
    /** What the instruction does to its variable. */
    public enum Use {
        PLAIN,
        STATIC,
        /** It may depend on the variable, and never races on it. */
        OPTIMISTIC_READ,
        /** A call on a JDK object that does not look at its contents. */
        NONE,
        /** A call that reads a JDK object. */
        QUERY,
        /** A call that writes a JDK object. */
        UPDATE,
        /** A call that reads a collection, and writes it if its structure turns out to have changed. */
        CHANGE
    }

    /** As {@code Cache.get(Cache.java:41)}. */
    public String frame() {
        return frame(type.substring(type.lastIndexOf('/') + 1), method, file, line);
    }

    public static String frame(StackTraceElement frame) {
        String type = frame.getClassName();
        return frame(
                type.substring(type.lastIndexOf('.') + 1),
                frame.getMethodName(),
                frame.getFileName(),
                frame.getLineNumber());
    }

    private static String frame(String type, String method, @Nullable String file, int line) {
        return type + "." + method + "(" + (file == null ? "Unknown Source" : file) + (line > 0 ? ":" + line : "")
                + ")";
    }
}
