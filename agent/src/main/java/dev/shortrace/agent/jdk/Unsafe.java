package dev.shortrace.agent.jdk;

import java.lang.reflect.Field;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/** Stands for {@code jdk.internal.misc.Unsafe}: the methods that are the same from Java 17 to 25. */
public final class Unsafe {
    private Unsafe() {}

    public static native Unsafe getUnsafe();

    public native Class<?> defineClass(
            String name,
            byte[] code,
            int from,
            int length,
            @Nullable ClassLoader loader,
            @Nullable ProtectionDomain domain);

    /** Throws {@link InternalError} if the class itself declares no such field. */
    public native long objectFieldOffset(Class<?> type, String name);

    public native long objectFieldOffset(Field field);

    public native long staticFieldOffset(Field field);

    public native @Nullable Object getReference(Object base, long offset);

    public native @Nullable Object getAndSetReference(Object base, long offset, @Nullable Object value);

    public native boolean compareAndSetReference(Object base, long offset, @Nullable Object expected, Object value);

    public native boolean compareAndSetLong(Object base, long offset, long expected, long value);

    public native boolean getBoolean(Object base, long offset);

    public native void putBooleanVolatile(Object base, long offset, boolean value);

    public native int arrayIndexScale(Class<?> arrayType);

    public native byte getByte(Object base, long offset);

    public native short getShort(Object base, long offset);

    public native int getInt(Object base, long offset);

    public native void putInt(Object base, long offset, int value);

    public native long getLong(Object base, long offset);

    public native long getLongVolatile(Object base, long offset);

    public native void putLongRelease(Object base, long offset, long value);

    public native long getAndSetLong(Object base, long offset, long value);

    public native int getAndAddInt(Object base, long offset, int delta);

    public native boolean shouldBeInitialized(Class<?> type);

    public native void loadFence();

    public native void storeFence();

    public native long getAndAddLong(Object base, long offset, long delta);

    public native void park(boolean absolute, long nanos);

    public native void unpark(Object thread);
}
