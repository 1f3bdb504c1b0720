package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.Unsafe;
import org.jspecify.annotations.Nullable;

/** What differs between the JVMs that the hooks run on. */
final class JvmLayout {
    private JvmLayout() {}

    /** The offset of the first element in an array of a type such as {@code INT}. Its type changed in Java 24. */
    static long arrayBase(String type) {
        try {
            return Unsafe.class
                    .getField("ARRAY_".concat(type).concat("_BASE_OFFSET"))
                    .getLong(null);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot find the layout of arrays", e);
        }
    }

    static int referenceBytes() {
        return Unsafe.getUnsafe().arrayIndexScale(Object[].class);
    }

    /** A class of the JDK, or null if this release has none of that name. */
    static @Nullable Class<?> find(String name) {
        try {
            return Class.forName(name, false, null);
        } catch (ClassNotFoundException absent) {
            return null;
        }
    }
}
