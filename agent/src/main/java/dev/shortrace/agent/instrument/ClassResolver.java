package dev.shortrace.agent.instrument;

import java.io.IOException;
import java.net.URL;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** The classes that one loader sees. It resolves fields and methods as the JVM will, from class files. Any thread. */
final class ClassResolver {
    private static final Map<String, Set<String>> JDK_METHODS = new ConcurrentHashMap<>();
    private static final Pattern PLAIN_JDK_TYPE = Pattern.compile("java/(util/(?!function|concurrent|TimerTask|logging)"
            + "|lang/(?!Runnable|Thread$|ClassValue)|io/|sql/|text/|nio/(?!channels/CompletionHandler)).*");

    /** The classes of this loader that the transformer has been shown. */
    final Set<String> seen = ConcurrentHashMap.newKeySet();

    /** For each class, the targets of the references that {@link MethodReferences} has given a bridge. */
    final Map<String, Set<String>> bridged = new ConcurrentHashMap<>();

    final Scope scope;

    private final ClassFiles files;
    private final Map<String, Boolean> own = new ConcurrentHashMap<>();
    private final @Nullable ClassResolver jdk;
    private final Map<String, Optional<ClassInfo>> known = new ConcurrentHashMap<>();

    /** Pass null for {@code jdk} to make the boot loader's, which the others share. */
    ClassResolver(ClassLoader loader, Scope scope, @Nullable ClassResolver jdk) {
        this.files = new ClassFiles(loader);
        this.scope = scope;
        this.jdk = jdk;
    }

    static boolean isJdk(String name) {
        return ClassFiles.isJdk(name);
    }

    ClassInfo define(ClassNode node) {
        ClassInfo info = new ClassInfo(node, traces(node.name));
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
        try {
            byte[] bytes = files.read(name);
            if (bytes != null) {
                ClassNode node = new ClassNode();
                new ClassReader(bytes).accept(node, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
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
        try {
            byte[] bytes = name == null ? null : files.read(name);
            if (bytes == null) {
                return null;
            }
            ClassNode node = new ClassNode();
            new ClassReader(bytes).accept(node, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
            return node;
        } catch (IOException unreadable) {
            return null;
        }
    }

    /** The name and descriptor of each method that a type of the JDK declares or inherits. */
    Set<String> jdkMethods(String name) {
        Set<String> methods = JDK_METHODS.get(name);
        if (methods == null) {
            methods = new HashSet<>();
            ClassNode type = read(name);
            if (type != null) {
                for (MethodNode method : type.methods) {
                    methods.add(method.name + method.desc);
                }
                for (String supertype : type.interfaces) {
                    methods.addAll(jdkMethods(supertype));
                }
                methods.addAll(type.superName == null ? Set.of() : jdkMethods(type.superName));
            }
            JDK_METHODS.put(name, methods);
        }
        return methods;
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
        if (method.equals("<init>") && known(owner) == null) {
            // A constructor is neither inherited nor native, so a class that may never be loaded need not be read.
            return traces(owner);
        }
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
        return info.parent != null && traces(info.parent);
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
        return name != null && traces(name) ? find(name) : null;
    }

    /** Notes where a class that is being loaded comes from, and returns whether it is own code. */
    boolean locate(String name, @Nullable URL codeSource) {
        boolean isOwn = mayBeOwn(name) && own.getOrDefault(name, scope.ownCode().contains(name, codeSource));
        if (mayBeOwn(name)) {
            own.putIfAbsent(name, isOwn);
        }
        if (isOwn) {
            scope.ownCode().loaded(name);
        }
        return isOwn;
    }

    /** Whether a class that has been loaded is own code. This never calls the loader. */
    boolean isKnownOwn(String name) {
        return own.getOrDefault(name, false);
    }

    boolean isOwn(String name) {
        Boolean isOwn = mayBeOwn(name) ? own.get(name) : Boolean.FALSE;
        if (isOwn == null) {
            isOwn = scope.ownCode().contains(name, scope.ownCode().goesByName() ? null : files.locate(name));
            own.putIfAbsent(name, isOwn);
        }
        return isOwn;
    }

    /** Whether own code may call a library's class and take it for its own superclass. */
    boolean standsInForOwn(String name, @Nullable String parent) {
        return parent != null
                && jdk != null
                && scope.ownCode().isNear(parent)
                && !OwnCode.isGenerated(name)
                && isOwn(parent)
                && !isOwn(name);
    }

    /** The class outside own code through which a call reaches its method, or null if own code declares it. */
    @Nullable
    String foreignDeclarer(String owner, String method, String descriptor) {
        if (!isOwn(owner)) {
            return owner.startsWith("[") ? null : owner;
        }
        ClassInfo info = find(owner);
        if (info == null || info.declares(method, descriptor)) {
            return null;
        }
        for (String supertype : info.supertypes()) {
            String declarer = foreignDeclarer(supertype, method, descriptor);
            if (declarer != null && !declarer.equals("java/lang/Object")) {
                return declarer;
            }
        }
        return null;
    }

    /** Whether a supertype outside own code declares the method, other than one whose callers stay in their thread. */
    boolean inheritsForeign(String type, String method, String descriptor) {
        ClassInfo info = find(type);
        for (String name : info == null ? List.<String>of() : info.supertypes()) {
            ClassInfo supertype = PLAIN_JDK_TYPE.matcher(name).matches() ? null : find(name);
            if (supertype != null
                    && ((supertype.declares(method, descriptor) && !isOwn(name))
                            || inheritsForeign(name, method, descriptor))) {
                return true;
            }
        }
        return false;
    }

    private boolean mayBeOwn(String name) {
        return jdk != null && scope.traces(name);
    }

    private boolean traces(String name) {
        return scope.allSync() ? mayBeOwn(name) : isOwn(name);
    }
}
