package dev.shortrace.agent;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Hooks are written for bursts: a test is inlined into the program, and it guards a call that is not. When recording never
 * pauses, that only makes more code to compile, and until the JIT has optimised a method, all threads fight over the
 * test's one profile counter. This class therefore turns the two round, so that the program makes one plain call.
 */
final class HookInlining {
    private static final String FORCE = "Ljdk/internal/vm/annotation/ForceInline;";
    private static final String DONT = "Ljdk/internal/vm/annotation/DontInline;";

    private HookInlining() {}

    /** Changes the class files in the map. */
    static void moveOutOfLine(Map<String, byte[]> classFiles) {
        List<ClassNode> types = new ArrayList<>();
        Set<String> guarded = new HashSet<>();
        for (byte[] classFile : classFiles.values()) {
            ClassNode type = new ClassNode();
            new ClassReader(classFile).accept(type, 0);
            types.add(type);
            for (MethodNode method : type.methods) {
                if (isHook(method) && replace(method, FORCE, DONT)) {
                    addCallees(method, guarded);
                }
            }
        }
        for (ClassNode type : types) {
            boolean changed = false;
            for (MethodNode method : type.methods) {
                changed |= isHook(method)
                        || (guarded.contains(key(type.name, method.name)) && replace(method, DONT, FORCE));
            }
            if (changed) {
                ClassWriter writer = new ClassWriter(0);
                type.accept(writer);
                classFiles.put(type.name, writer.toByteArray());
            }
        }
    }

    private static boolean isHook(MethodNode method) {
        for (int i = 0; method.invisibleAnnotations != null && i < method.invisibleAnnotations.size(); i++) {
            if (method.invisibleAnnotations.get(i).desc.endsWith("Hook;")) {
                return true;
            }
        }
        return false;
    }

    private static void addCallees(MethodNode method, Set<String> callees) {
        for (AbstractInsnNode at : method.instructions) {
            // Most hooks call this one, which is too large to compile for each of them.
            if (at instanceof MethodInsnNode call && !call.name.equals("add")) {
                callees.add(key(call.owner, call.name));
            }
        }
    }

    private static String key(String type, String method) {
        return type.concat(".").concat(method);
    }

    private static boolean replace(MethodNode method, String from, String to) {
        for (int i = 0; method.visibleAnnotations != null && i < method.visibleAnnotations.size(); i++) {
            AnnotationNode annotation = method.visibleAnnotations.get(i);
            if (annotation.desc.equals(from)) {
                annotation.desc = to;
                return true;
            }
        }
        return false;
    }
}
