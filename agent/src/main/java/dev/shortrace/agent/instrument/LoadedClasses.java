package dev.shortrace.agent.instrument;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;

/**
 * What the transformer has learnt about the classes of all loaders. The recorder asks it about classes that it meets,
 * which never calls a class loader. Any thread.
 */
public final class LoadedClasses {
    private static final String LAMBDA = "$$Lambda";
    private static final List<Class<?>> STATELESS_ROOTS = List.of(Object.class, Enum.class, Record.class, Number.class);

    final Scope scope;
    final ClassResolver boot;
    private final Map<ClassLoader, ClassResolver> loaders = Collections.synchronizedMap(new WeakHashMap<>());

    public LoadedClasses(Scope scope) {
        this.scope = scope;
        this.boot = new ClassResolver(ClassLoader.getPlatformClassLoader(), scope, null);
    }

    /** Whether the method, called on an instance of exactly this class, is traced or is one of {@code Object}'s. */
    public boolean runsTraced(Class<?> type, String method, String descriptor) {
        if (type.isHidden()) {
            return isTracedLambda(type, method);
        }
        Class<?> at = type;
        for (ClassInfo info = traced(at); info != null; at = at.getSuperclass(), info = traced(at)) {
            if (info.declares(method, descriptor)) {
                return !info.hasNativeMethod();
            }
        }
        return at != type && STATELESS_ROOTS.contains(at) && inheritsTraced(type, method, descriptor);
    }

    /** Whether all the methods of the class are traced or are {@code Object}'s, apart from those of interfaces. */
    public boolean isWhollyTraced(Class<?> type) {
        if (type.isHidden()) {
            return isTracedLambda(type, null);
        }
        Class<?> at = type;
        for (ClassInfo info = traced(at); info != null && !info.hasNativeMethod(); info = traced(at)) {
            at = at.getSuperclass();
        }
        return STATELESS_ROOTS.contains(at);
    }

    /** Whether the synchronisation of libraries is recorded. */
    public boolean allSync() {
        return scope.allSync();
    }

    public boolean isOwn(Class<?> type) {
        return of(type.getClassLoader()).isKnownOwn(type.getName().replace('.', '/'));
    }

    ClassResolver of(@Nullable ClassLoader loader) {
        if (loader == null) {
            return boot;
        }
        ClassResolver classes = loaders.get(loader);
        if (classes == null) {
            ClassResolver fresh = new ClassResolver(loader, scope, boot);
            classes = loaders.putIfAbsent(loader, fresh);
            return classes == null ? fresh : classes;
        }
        return classes;
    }

    /** No class declares the method, so it is a final method of the root or a default method of an interface. */
    private boolean inheritsTraced(Class<?> type, String method, String descriptor) {
        if (List.of("toString", "hashCode", "equals", "name", "ordinal", "compareTo")
                .contains(method)) {
            return true;
        }
        for (Class<?> at = type; at != null; at = at.getSuperclass()) {
            for (Class<?> implemented : at.getInterfaces()) {
                ClassInfo info = traced(implemented);
                if (info != null && info.hasBody(method, descriptor)) {
                    return true;
                }
            }
        }
        return false;
    }

    /**
     * No agent is shown a lambda's class, but its name tells which class made it. The lambda runs traced code if all of
     * that class's lambdas for this interface method do, or all its lambdas when the method is null.
     */
    private boolean isTracedLambda(Class<?> type, @Nullable String method) {
        int end = type.getName().indexOf(LAMBDA);
        ClassResolver classes = of(type.getClassLoader());
        ClassInfo host =
                end < 0 ? null : classes.known(type.getName().substring(0, end).replace('.', '/'));
        List<Handle> targets = host == null ? List.of() : host.lambdaTargets(method);
        for (Handle target : targets) {
            ClassInfo owner = classes.known(target.getOwner());
            if (target.getTag() == Opcodes.H_INVOKEINTERFACE
                    || owner == null
                    || !owner.traced
                    || owner.hasNativeMethod()
                    || !owner.declares(target.getName(), target.getDesc())) {
                return false;
            }
        }
        return !targets.isEmpty();
    }

    private @Nullable ClassInfo traced(@Nullable Class<?> type) {
        ClassInfo info = type == null
                ? null
                : of(type.getClassLoader()).known(type.getName().replace('.', '/'));
        return info != null && info.traced ? info : null;
    }
}
