package dev.shortrace.agent.hang;

import dev.shortrace.agent.jdk.Unsafe;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reaches private parts of the JDK. A package is opened to the agent alone, so the program sees no difference. */
final class JdkInternals {
    static final Unsafe U = Unsafe.getUnsafe();

    private static final long NO_FIELD = -1;

    /** Only classes of the JDK are asked about, so this keeps no class of the program alive. */
    private static final Map<Class<?>, Map<String, Long>> OFFSETS = new ConcurrentHashMap<>();

    private final Instrumentation instrumentation;

    JdkInternals(Instrumentation instrumentation) {
        this.instrumentation = instrumentation;
    }

    /** The method, or null if this JVM has no such class or method. */
    @Nullable
    Method method(String className, String name, Class<?>... parameters) {
        try {
            Class<?> type = Class.forName(className, false, null);
            Method method = type.getDeclaredMethod(name, parameters);
            Map<String, Set<Module>> opens = Map.of(type.getPackageName(), Set.of(JdkInternals.class.getModule()));
            instrumentation.redefineModule(type.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
            method.setAccessible(true);
            return method;
        } catch (ClassNotFoundException | NoSuchMethodException absent) {
            return null;
        }
    }

    List<Class<?>> loadedClasses() {
        Class<?>[] loaded = instrumentation.getAllLoadedClasses();
        return loaded == null ? new ArrayList<>() : List.of(loaded);
    }

    static @Nullable Object call(Method method, @Nullable Object receiver, Object... arguments) {
        try {
            return method.invoke(receiver, arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(
                    method.getName() + " failed: " + Objects.requireNonNullElse(e.getCause(), e), e);
        }
    }

    /** The value of a field of the JDK's that holds a reference. It is null if there is no object or no such field. */
    static @Nullable Object reference(@Nullable Object object, String field) {
        long offset = object == null ? NO_FIELD : offset(object.getClass(), field);
        U.loadFence();
        return object == null || offset == NO_FIELD ? null : U.getReference(object, offset);
    }

    /** The same for a field of the type {@code int}, with 0 in place of null. */
    static int integer(@Nullable Object object, String field) {
        long offset = object == null ? NO_FIELD : offset(object.getClass(), field);
        U.loadFence();
        return object == null || offset == NO_FIELD ? 0 : U.getInt(object, offset);
    }

    private static long offset(Class<?> type, String field) {
        if (type.getClassLoader() != null) {
            return offset(type.getSuperclass(), field);
        }
        Map<String, Long> offsets = OFFSETS.computeIfAbsent(type, unused -> new ConcurrentHashMap<>());
        Long offset = offsets.get(field);
        if (offset == null) {
            try {
                offset = U.objectFieldOffset(type, field);
            } catch (InternalError notDeclaredHere) {
                offset = type.getSuperclass() == null ? NO_FIELD : offset(type.getSuperclass(), field);
            }
            offsets.put(field, offset);
        }
        return offset;
    }
}
