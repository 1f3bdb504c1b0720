package dev.shortrace.agent.instrument;

import java.lang.invoke.LambdaMetafactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Turns a method reference such as {@code list::add} into the lambda that means the same. The JVM makes the call of a
 * reference in a class that no agent is shown, whereas a lambda's body is a method that gets hooks like any other.
 *
 * <p>A loaded class can neither gain nor lose a method. So the references are chosen when the class is first loaded, and
 * the same ones again whenever any agent retransforms it.
 */
final class MethodReferences {
    /** Above the numbers that compilers give their lambdas. */
    private static final int FIRST_NUMBER = 70_000;

    private final ClassNode type;
    private final ClassResolver classes;
    private final List<MethodNode> bridges = new ArrayList<>();

    /** A method that this class has added. */
    private static final class Bridge extends MethodNode {
        Bridge(String name, String descriptor) {
            super(
                    Opcodes.ASM9,
                    Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC,
                    name,
                    descriptor,
                    null,
                    null);
        }
    }

    private MethodReferences(ClassNode type, ClassResolver classes) {
        this.type = type;
        this.classes = classes;
    }

    /** Adds the bridges to a traced class, and returns whether there are any. */
    static boolean bridge(ClassNode type, ClassResolver classes, boolean alreadyLoaded) {
        return new MethodReferences(type, classes).bridgeAll(alreadyLoaded);
    }

    static boolean isBridge(MethodNode method) {
        return method instanceof Bridge;
    }

    /** Whether a reference that makes this call gets a bridge. */
    private boolean needsBridge(MethodInsnNode call) {
        return classes.isOwn(type.name) || DataCalls.mayAccessData(classes, call);
    }

    private boolean bridgeAll(boolean alreadyLoaded) {
        Set<String> chosen = alreadyLoaded ? classes.bridged.getOrDefault(type.name, Set.of()) : new HashSet<>();
        for (MethodNode method : type.methods) {
            int line = 0;
            for (AbstractInsnNode at : method.instructions) {
                if (at instanceof LineNumberNode number) {
                    line = number.line;
                } else if (at instanceof InvokeDynamicInsnNode reference && canBridge(reference)) {
                    Handle target = (Handle) reference.bsmArgs[1];
                    String key = target.toString();
                    if (!alreadyLoaded && needsBridge(callOf(target))) {
                        chosen.add(key);
                    }
                    if (chosen.contains(key)) {
                        addBridge(method, line, reference, target);
                    }
                }
            }
        }
        if (!chosen.isEmpty()) {
            classes.bridged.put(type.name, chosen);
        }
        return type.methods.addAll(bridges);
    }

    /** A serializable reference is stored by the name of its target, which therefore has to stay. */
    private boolean canBridge(InvokeDynamicInsnNode reference) {
        return reference.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
                && (type.version & 0xFFFF) >= Opcodes.V1_8
                && reference.bsmArgs[1] instanceof Handle target
                && target.getTag() != Opcodes.H_INVOKESPECIAL
                && !(target.getOwner().equals(type.name) && target.getName().contains("lambda$"))
                && !(reference.bsmArgs.length > 3
                        && reference.bsmArgs[3] instanceof Integer flags
                        && (flags & LambdaMetafactory.FLAG_SERIALIZABLE) != 0);
    }

    private void addBridge(MethodNode method, int line, InvokeDynamicInsnNode reference, Handle target) {
        boolean constructs = target.getTag() == Opcodes.H_NEWINVOKESPECIAL;
        Type owner = Type.getObjectType(target.getOwner());
        Type result = constructs ? owner : Type.getReturnType(target.getDesc());
        Type[] parameters = parameters(reference, target);
        Code code = new Code();
        if (line > 0) {
            LabelNode start = new LabelNode();
            code.add(start).add(new LineNumberNode(line, start));
        }
        if (constructs) {
            code.add(new TypeInsnNode(Opcodes.NEW, target.getOwner())).op(Opcodes.DUP);
        }
        code.load(parameters, 0).add(callOf(target)).op(result.getOpcode(Opcodes.IRETURN));

        MethodNode bridge = new Bridge(
                "lambda$" + sourceName(method.name) + "$" + (FIRST_NUMBER + bridges.size()),
                Type.getMethodDescriptor(result, parameters));
        bridge.instructions = code.instructions;
        bridge.maxLocals = Code.size(parameters);
        bridge.maxStack = bridge.maxLocals + 2;
        bridges.add(bridge);

        boolean inInterface = (type.access & Opcodes.ACC_INTERFACE) != 0;
        reference.bsmArgs = reference.bsmArgs.clone();
        reference.bsmArgs[1] = new Handle(Opcodes.H_INVOKESTATIC, type.name, bridge.name, bridge.desc, inInterface);
    }

    /** The receiver, if there is one, and the arguments. What the reference captures must keep its exact type. */
    private static Type[] parameters(InvokeDynamicInsnNode reference, Handle target) {
        List<Type> parameters = new ArrayList<>();
        if (target.getTag() == Opcodes.H_INVOKEVIRTUAL || target.getTag() == Opcodes.H_INVOKEINTERFACE) {
            parameters.add(Type.getObjectType(target.getOwner()));
        }
        Collections.addAll(parameters, Type.getArgumentTypes(target.getDesc()));
        Type[] captured = Type.getArgumentTypes(reference.desc);
        for (int i = 0; i < captured.length; i++) {
            parameters.set(i, captured[i]);
        }
        return parameters.toArray(new Type[0]);
    }

    private static MethodInsnNode callOf(Handle target) {
        int opcode = switch (target.getTag()) {
            case Opcodes.H_INVOKEVIRTUAL -> Opcodes.INVOKEVIRTUAL;
            case Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEINTERFACE;
            case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
            default -> Opcodes.INVOKESPECIAL;
        };
        return new MethodInsnNode(opcode, target.getOwner(), target.getName(), target.getDesc(), target.isInterface());
    }

    /** What javac would put in the name of a lambda in this method. */
    private static String sourceName(String method) {
        if (method.startsWith("lambda$") && method.lastIndexOf('$') > "lambda$".length()) {
            return method.substring("lambda$".length(), method.lastIndexOf('$'));
        }
        return method.equals("<init>") ? "new" : method.equals("<clinit>") ? "static" : method;
    }
}
