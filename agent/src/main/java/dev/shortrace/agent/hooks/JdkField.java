package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.Unsafe;
import org.jspecify.annotations.Nullable;

/** A private field of a class of the JDK. If this release has no such field, no object has it. */
public final class JdkField {
    private static final Unsafe U = Unsafe.getUnsafe();

    private final @Nullable Class<?> type;
    private final long offset;

    public JdkField(String className, String field) {
        this(JvmLayout.find(className), field);
    }

    /** The class may declare the field or inherit it. */
    public JdkField(@Nullable Class<?> owner, String field) {
        long found = -1;
        for (Class<?> at = owner; at != null && found < 0; at = at.getSuperclass()) {
            try {
                found = U.objectFieldOffset(at, field);
            } catch (InternalError notDeclaredHere) {
                // Try the superclass.
            }
        }
        type = found < 0 ? null : owner;
        offset = found;
    }

    public boolean isIn(@Nullable Object object) {
        return type != null && type.isInstance(object);
    }

    /** The field's value, or null if the object has no such field. */
    public @Nullable Object reference(@Nullable Object object) {
        return object != null && isIn(object) ? U.getReference(object, offset) : null;
    }

    /** The field's value, or -1 if the object has no such field. */
    public int intValue(@Nullable Object object) {
        return object != null && isIn(object) ? U.getInt(object, offset) : -1;
    }

    public long longValue(@Nullable Object object) {
        return object != null && isIn(object) ? U.getLong(object, offset) : -1;
    }

    boolean isSet(@Nullable Object object) {
        return object != null && isIn(object) && U.getBoolean(object, offset);
    }
}
