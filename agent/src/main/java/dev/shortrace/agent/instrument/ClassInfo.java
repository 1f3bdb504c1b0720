package dev.shortrace.agent.instrument;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/** What the rewriting of other classes needs to know about a class, read from its bytes without loading it. */
final class ClassInfo {
    /** What an access to a field means. */
    enum FieldKind {
        FINAL,
        PLAIN,
        /** It orders, and never races. */
        ORDERED
    }

    /** Plain fields that the JDK reads between fences and writes through handles. */
    private static final Map<String, List<String>> FENCED = Map.of(
            "java/util/concurrent/ConcurrentSkipListMap", List.of("head"),
            "java/util/concurrent/ConcurrentSkipListMap$Node", List.of("val", "next"),
            "java/util/concurrent/ConcurrentSkipListMap$Index", List.of("right"),
            "java/util/concurrent/SubmissionPublisher$BufferedSubscription", List.of("array"));

    final String name;
    final @Nullable String parent;
    final List<String> interfaces;
    final boolean traced;
    final boolean hasInitialiser;
    private final Map<String, FieldKind> fields;

    /** The sorted hashes of the methods that have or must get code, in a traced class. */
    private final int[] methods;

    private final boolean hasNativeMethod;

    ClassInfo(ClassNode node, boolean traced) {
        this.name = node.name;
        this.parent = node.superName;
        this.interfaces = List.copyOf(node.interfaces);
        this.traced = traced;
        Map<String, FieldKind> kinds = new HashMap<>();
        for (FieldNode field : node.fields) {
            kinds.put(field.name, kindOf(field));
        }
        fields = Map.copyOf(kinds);
        methods = new int[traced ? node.methods.size() : 0];
        boolean initialiser = false;
        boolean anyNative = false;
        for (int i = 0; i < methods.length; i++) {
            MethodNode method = node.methods.get(i);
            methods[i] = hash(method.name, method.desc);
            initialiser |= method.name.equals("<clinit>");
            anyNative |= (method.access & Opcodes.ACC_NATIVE) != 0;
        }
        Arrays.sort(methods);
        hasInitialiser = initialiser;
        hasNativeMethod = anyNative;
    }

    @Nullable
    FieldKind field(String fieldName) {
        return fields.get(fieldName);
    }

    boolean declares(String method, String descriptor) {
        return Arrays.binarySearch(methods, hash(method, descriptor)) >= 0;
    }

    boolean hasNativeMethod() {
        return hasNativeMethod;
    }

    /** The number that stands for the class in initialisation events. Two classes that share it only add order. */
    int key() {
        return name.replace('/', '.').hashCode();
    }

    private FieldKind kindOf(FieldNode field) {
        if ((field.access & Opcodes.ACC_FINAL) != 0 || field.name.startsWith(Coverage.PREFIX)) {
            return FieldKind.FINAL;
        }
        boolean ordered = (field.access & Opcodes.ACC_VOLATILE) != 0
                || isLazyInit(field.visibleAnnotations)
                || isLazyInit(field.invisibleAnnotations)
                || FENCED.getOrDefault(name, List.of()).contains(field.name);
        return ordered ? FieldKind.ORDERED : FieldKind.PLAIN;
    }

    private static boolean isLazyInit(@Nullable List<AnnotationNode> annotations) {
        if (annotations != null) {
            for (AnnotationNode annotation : annotations) {
                if (annotation.desc.matches("(L|.*[/$])LazyInit;")) {
                    return true;
                }
            }
        }
        return false;
    }

    private static int hash(String method, String descriptor) {
        return method.hashCode() * 0x9E3779B1 + descriptor.hashCode();
    }
}
