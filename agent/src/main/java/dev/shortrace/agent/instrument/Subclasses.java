package dev.shortrace.agent.instrument;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The program's subclasses of the JDK's collections and stateful types. A subclass may make its instances safe, by
 * overriding a method with one that locks or that keeps its state elsewhere. So a call counts as an access only if the
 * JDK's code serves it without coming to such an override. Loading threads write, and the recorder reads.
 *
 * <p>A method is written as its name and descriptor.
 */
public final class Subclasses {
    /** The operations that each class overrides. Classes of one name share an entry, which only loses races. */
    private final Map<String, Set<String>> overrides = new ConcurrentHashMap<>();

    /** For a class of the JDK, the methods that each of its methods may call on the same object. */
    private final Map<String, Map<String, Set<String>>> callGraphs = new ConcurrentHashMap<>();

    /** The operations that the class itself overrides, or null if nothing is known of it. */
    public @Nullable Set<String> overriddenBy(String className) {
        return overrides.get(className);
    }

    /** Whether the JDK's own code for the method may call one of the overridden methods. */
    public boolean reaches(String jdkClassName, String method, Set<String> overridden) {
        Map<String, Set<String>> graph = callGraphs.getOrDefault(jdkClassName, Map.of());
        if (!graph.containsKey(method)) {
            // An interface's default method works through the others.
            return true;
        }
        Set<String> seen = new HashSet<>();
        Deque<String> left = new ArrayDeque<>(List.of(method));
        while (!left.isEmpty()) {
            String caller = left.remove();
            for (String callee : graph.getOrDefault(caller, Set.of())) {
                if (overridden.contains(callee) && !callee.equals(method)) {
                    return true;
                } else if (seen.add(callee)) {
                    left.add(callee);
                }
            }
        }
        return false;
    }

    void add(ClassNode type, ClassResolver classes) {
        String base = type.superName;
        while (base != null && !ClassResolver.isJdk(base)) {
            ClassInfo parent = classes.find(base);
            base = parent == null ? null : parent.parent;
        }
        if (base == null || base.equals("java/lang/Object")) {
            return;
        }
        StatefulType stateful = statefulType(classes, base);
        if (stateful == null && !CollectionMethods.isCollection(base)) {
            return;
        }
        String name = type.name.replace('/', '.');
        Set<String> methods = new HashSet<>(overrides.getOrDefault(name, Set.of()));
        for (MethodNode method : type.methods) {
            boolean operation = stateful == null
                    ? CollectionMethods.isOperation(method.name)
                    : stateful.use(method.name, method.desc) != Site.Use.OTHER;
            if (operation) {
                methods.add(method.name + method.desc);
            }
        }
        if (!methods.isEmpty() && !callGraphs.containsKey(base.replace('/', '.'))) {
            callGraphs.put(base.replace('/', '.'), callGraph(classes, base));
        }
        overrides.put(name, methods);
    }

    private static @Nullable StatefulType statefulType(ClassResolver classes, String base) {
        for (StatefulType type : StatefulType.ALL) {
            if (classes.isSubtype(base, type.internalName)) {
                return type;
            }
        }
        return null;
    }

    /** A call on any object of one of the class's types is taken to be on this one. */
    private static Map<String, Set<String>> callGraph(ClassResolver classes, String base) {
        Map<String, Set<String>> graph = new HashMap<>();
        Set<String> calledThroughSuper = new HashSet<>();
        for (ClassNode type = classes.read(base); type != null; type = classes.read(type.superName)) {
            for (MethodNode method : type.methods) {
                String caller = method.name + method.desc;
                if (!graph.containsKey(caller)) {
                    graph.put(caller, new HashSet<>());
                } else if (!calledThroughSuper.contains(caller)) {
                    continue;
                }
                for (AbstractInsnNode at : method.instructions) {
                    if (at instanceof MethodInsnNode call
                            && !call.owner.equals("java/lang/Object")
                            && classes.isSubtype(base, call.owner)) {
                        graph.getOrDefault(caller, new HashSet<>()).add(call.name + call.desc);
                        if (call.getOpcode() == Opcodes.INVOKESPECIAL) {
                            calledThroughSuper.add(call.name + call.desc);
                        }
                    }
                }
            }
        }
        return graph;
    }
}
