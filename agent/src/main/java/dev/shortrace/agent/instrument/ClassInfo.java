package dev.shortrace.agent.instrument;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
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

    /** The sorted hashes of the methods that have or must get code. */
    private final int[] methods;

    /** Those of the methods that are abstract. */
    private final int[] abstractMethods;

    /** The methods behind a traced class's lambdas, by the name of the interface's method. */
    private final Map<String, List<Handle>> lambdaTargets;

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
        methods = new int[node.methods.size()];
        int[] withoutBody = new int[methods.length];
        int abstracts = 0;
        Map<String, List<Handle>> lambdas = new HashMap<>();
        boolean initialiser = false;
        boolean anyNative = false;
        for (int i = 0; i < methods.length; i++) {
            MethodNode method = node.methods.get(i);
            methods[i] = hash(method.name, method.desc);
            if ((method.access & Opcodes.ACC_ABSTRACT) != 0) {
                withoutBody[abstracts++] = methods[i];
            }
            if (traced) {
                collectLambdas(method, lambdas);
            }
            initialiser |= method.name.equals("<clinit>");
            anyNative |= (method.access & Opcodes.ACC_NATIVE) != 0;
        }
        Arrays.sort(methods);
        abstractMethods = Arrays.copyOf(withoutBody, abstracts);
        Arrays.sort(abstractMethods);
        lambdaTargets = Map.copyOf(lambdas);
        hasInitialiser = traced && initialiser;
        hasNativeMethod = anyNative;
    }

    @Nullable
    FieldKind field(String fieldName) {
        return fields.get(fieldName);
    }

    boolean declares(String method, String descriptor) {
        return Arrays.binarySearch(methods, hash(method, descriptor)) >= 0;
    }

    /** The superclass, then the interfaces. */
    List<String> supertypes() {
        List<String> supertypes = new ArrayList<>(interfaces);
        if (parent != null) {
            supertypes.add(0, parent);
        }
        return supertypes;
    }

    boolean hasBody(String method, String descriptor) {
        return declares(method, descriptor) && Arrays.binarySearch(abstractMethods, hash(method, descriptor)) < 0;
    }

    /** The methods that the class's lambdas for this interface method run, or that all its lambdas run if it is null. */
    List<Handle> lambdaTargets(@Nullable String method) {
        List<Handle> targets = new ArrayList<>();
        for (Map.Entry<String, List<Handle>> entry : lambdaTargets.entrySet()) {
            if (method == null || method.equals(entry.getKey())) {
                targets.addAll(entry.getValue());
            }
        }
        return targets;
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

    private static void collectLambdas(MethodNode method, Map<String, List<Handle>> lambdas) {
        for (AbstractInsnNode at = method.instructions.getFirst(); at != null; at = at.getNext()) {
            if (at instanceof InvokeDynamicInsnNode call
                    && call.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
                    && call.bsmArgs[1] instanceof Handle target) {
                List<Handle> targets = lambdas.get(call.name);
                if (targets == null) {
                    targets = new ArrayList<>(1);
                    lambdas.put(call.name, targets);
                }
                targets.add(target);
            }
        }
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
