package dev.shortrace.agent.instrument;

import org.jspecify.annotations.Nullable;

/**
 * An instrumented instruction; or a field, which has no place and shares the numbering.
 *
 * @param type the internal name of the class that holds the instruction
 * @param line 0 if unknown
 * @param owner the internal name of the class that declares the field
 * @param member the field, or the method that is called
 * @param descriptor that of the method that is called; empty if the JDK makes the call, on an argument that it is given
 * @param throughSuper whether the call passes over any override in the receiver's class
 */
public record Site(
        String type,
        String method,
        @Nullable String file,
        int line,
        String owner,
        String member,
        String descriptor,
        boolean throughSuper,
        Use use) {
    /** What the instruction does to its variable. */
    public enum Use {
        PLAIN,
        STATIC,
        /** It caches an immutable value; see {@link LazyCaches}. */
        LAZY_WRITE,
        /** It may depend on the variable, and never races on it. */
        OPTIMISTIC_READ,
        /** A call on a JDK object that does not look at its contents. */
        NONE,
        /** A call that reads a JDK object, and perhaps one of its values. */
        QUERY,
        /** As {@link #QUERY}, and it reads all the values of a list or a map. */
        SCAN,
        /** As {@link #QUERY}, and it moves an iterator that another thread may have too. */
        SHARED_NEXT,
        /** A call that writes a JDK object. */
        UPDATE,
        /** A call that reads a collection, and writes it if its structure turns out to have changed. */
        CHANGE,
        /** As {@link #CHANGE}, and it replaces all the values. */
        REWRITE,
        /** A call on an entry of a map. */
        GET_VALUE,
        SET_VALUE,
        /** A call whose use, if it has any, is in the receiver's {@link StatefulType}. */
        OTHER;

        public boolean mayChange() {
            return this == UPDATE || this == CHANGE || this == REWRITE;
        }
    }

    /** As {@code Cache.get(Cache.java:41)}. */
    public String frame() {
        return frame(type.substring(type.lastIndexOf('/') + 1), method, file, line);
    }

    /** As {@code com.acme.Cache.get(Cache.java:41)}. */
    public String qualifiedFrame() {
        return frame(type.replace('/', '.'), method, file, line);
    }

    /** The frame, and then a line that gives its package. */
    public String head() {
        int end = type.lastIndexOf('/');
        return frame() + "\n@in" + (end < 0 ? "" : " " + type.substring(0, end).replace('/', '.'));
    }

    /** The place of a frame of a stack trace. */
    public static Site of(StackTraceElement frame) {
        String type = frame.getClassName().replace('.', '/');
        return new Site(
                type, frame.getMethodName(), frame.getFileName(), frame.getLineNumber(), "", "", "", false, Use.PLAIN);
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
