package dev.shortrace.agent.instrument;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/** The classes that one loader sees. It resolves fields and methods as the JVM will, from class files. Any thread. */
final class ClassResolver {
    private static final Map<String, Module> JDK_PACKAGES = jdkPackages();

    /** The classes of this loader that the transformer has been shown. */
    final Set<String> seen = ConcurrentHashMap.newKeySet();

    /** For each class, the targets of the references that {@link MethodReferences} has given a bridge. */
    final Map<String, Set<String>> bridged = new ConcurrentHashMap<>();

    private final WeakReference<ClassLoader> loader;
    private final Scope scope;
    private final @Nullable ClassResolver jdk;
    private final Map<String, Optional<ClassInfo>> known = new ConcurrentHashMap<>();

    /** Pass null for {@code jdk} to make the boot loader's, which the others share. */
    ClassResolver(ClassLoader loader, Scope scope, @Nullable ClassResolver jdk) {
        this.loader = new WeakReference<>(loader);
        this.scope = scope;
        this.jdk = jdk;
    }

    static boolean isJdk(String name) {
        return JDK_PACKAGES.containsKey(packageOf(name));
    }

    ClassInfo define(ClassNode node) {
        ClassInfo info = new ClassInfo(node, jdk != null && scope.traces(node.name));
        known.put(node.name, Optional.of(info));
        return info;
    }

    /** The class if it has been read already. Unlike {@link #find}, this never calls the loader. */
    @Nullable
    ClassInfo known(String name) {
        return known.getOrDefault(name, Optional.empty()).orElse(null);
    }

    @Nullable
    ClassInfo find(@Nullable String name) {
        if (name == null || name.startsWith("[")) {
            return null;
        }
        if (jdk != null && isJdk(name)) {
            return jdk.find(name);
        }
        Optional<ClassInfo> info = known.get(name);
        if (info != null) {
            return info.orElse(null);
        }
        try (InputStream in = open(name)) {
            if (in != null) {
                ClassNode node = new ClassNode();
                new ClassReader(in.readAllBytes()).accept(node, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
                return define(node);
            }
        } catch (IOException | RuntimeException unreadable) {
            // The class counts as unknown: its fields order and its methods are untraced.
        }
        known.putIfAbsent(name, Optional.empty());
        return null;
    }

    /** The class with its code, or null if it cannot be read. */
    @Nullable
    ClassNode read(@Nullable String name) {
        try (InputStream in = name == null ? null : open(name)) {
            if (in == null) {
                return null;
            }
            ClassNode node = new ClassNode();
            new ClassReader(in.readAllBytes()).accept(node, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
            return node;
        } catch (IOException unreadable) {
            return null;
        }
    }

    /** Whether the first type is the second, or extends or implements it. */
    boolean isSubtype(@Nullable String name, String supertype) {
        ClassInfo info = supertype.equals(name) ? null : find(name);
        if (info == null) {
            return supertype.equals(name);
        }
        for (String implemented : info.interfaces) {
            if (isSubtype(implemented, supertype)) {
                return true;
            }
        }
        return isSubtype(info.parent, supertype);
    }

    /** The class that declares the field, or null if that cannot be told. */
    @Nullable
    ClassInfo declarerOfField(@Nullable String owner, String field, boolean isStatic) {
        ClassInfo info = find(owner);
        if (info == null || info.field(field) != null) {
            return info;
        }
        if (isStatic) {
            for (String name : info.interfaces) {
                ClassInfo found = declarerOfField(name, field, true);
                if (found != null) {
                    return found;
                }
            }
        }
        return declarerOfField(info.parent, field, isStatic);
    }

    /** Whether the method resolves to a traced class. An untraced class that overrides it reports itself. */
    boolean isTraced(String owner, String method, String descriptor) {
        for (ClassInfo info = traced(owner); info != null; info = traced(info.parent)) {
            if (info.declares(method, descriptor)) {
                return !info.hasNativeMethod();
            }
        }
        return false;
    }

    boolean extendsTraced(ClassInfo info) {
        for (ClassInfo above = find(info.parent); above != null; above = find(above.parent)) {
            if (above.traced) {
                return true;
            }
        }
        return info.parent != null && scope.traces(info.parent);
    }

    /** The class itself or its nearest superclass that has a traced initialiser. */
    @Nullable
    ClassInfo initialiserOf(@Nullable String name) {
        ClassInfo info = traced(name);
        while (info != null && !info.hasInitialiser) {
            info = traced(info.parent);
        }
        return info;
    }

    @Nullable
    ClassInfo traced(@Nullable String name) {
        return name != null && scope.traces(name) ? find(name) : null;
    }

    private @Nullable InputStream open(String name) throws IOException {
        Module module = JDK_PACKAGES.get(packageOf(name));
        if (module != null) {
            return module.getResourceAsStream(name + ".class");
        }
        ClassLoader source = loader.get();
        return source == null ? null : source.getResourceAsStream(name + ".class");
    }

    private static String packageOf(String name) {
        return name.substring(0, Math.max(0, name.lastIndexOf('/')));
    }

    private static Map<String, Module> jdkPackages() {
        Map<String, Module> packages = new HashMap<>();
        for (Module module : ModuleLayer.boot().modules()) {
            if (module.getName().startsWith("java.") || module.getName().startsWith("jdk.")) {
                for (String name : module.getPackages()) {
                    packages.put(name.replace('.', '/'), module);
                }
            }
        }
        return packages;
    }
}
