package dev.shortrace.agent.jdk;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;

/**
 * Takes the place of the class of this name, whose methods have no code until the jar is shaded. It passes what the recorder
 * needs on to the JDK's own {@code Unsafe}, so that unit tests can run the recorder in their own JVM.
 */
public final class Unsafe {
    private static final String REAL = "jdk.internal.misc.Unsafe";

    /** The hooks read it by reflection. */
    public static final long ARRAY_INT_BASE_OFFSET = ((Number) call("arrayBaseOffset", int[].class)).longValue();

    private Unsafe() {}

    public static Unsafe getUnsafe() {
        return new Unsafe();
    }

    public long objectFieldOffset(Class<?> type, String name) {
        return (long) call("objectFieldOffset", type, name);
    }

    public Object getReference(Object base, long offset) {
        return call("getReference", base, offset);
    }

    public boolean getBoolean(Object base, long offset) {
        return (boolean) call("getBoolean", base, offset);
    }

    public int getInt(Object base, long offset) {
        return (int) call("getInt", base, offset);
    }

    public long getLong(Object base, long offset) {
        return (long) call("getLong", base, offset);
    }

    /** Each of the methods above is the only one with its name and number of parameters. */
    private static Object call(String name, Object... arguments) {
        try {
            Class<?> real = Class.forName(REAL);
            for (Method method : real.getMethods()) {
                if (method.getName().equals(name) && method.getParameterCount() == arguments.length) {
                    return method.invoke(real.getMethod("getUnsafe").invoke(null), arguments);
                }
            }
            throw new NoSuchMethodError(name);
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof Error error ? error : new AssertionError(e);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot call " + REAL, e);
        }
    }
}
