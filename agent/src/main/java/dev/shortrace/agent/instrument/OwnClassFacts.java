package dev.shortrace.agent.instrument;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** What the rewriting of one method of an own class needs to know about the others. It is read before any is changed. */
final class OwnClassFacts {
    /** Calls that run a lambda at once or in a parallel stream, whose tasks have hooks of their own. */
    private static final Pattern RUNS_IN_PLACE = Pattern.compile(
            "java/util/(stream/.*|Optional\\w*|Comparator|Arrays|Objects)\\..*|java/.*\\.(forEach|removeIf|sort)");

    private static final Pattern SOCKET = Pattern.compile("java/(net/\\w*Socket|io/Piped\\w+|nio/channels/Channels)");

    /** How many values each lambda captures, for those that a library may call, by the method that is its body. */
    private final Map<String, Integer> lambdas = new HashMap<>();

    private final String type;
    private boolean usesSockets;

    OwnClassFacts(ClassNode node) {
        type = node.name;
        for (MethodNode method : node.methods) {
            for (AbstractInsnNode at : method.instructions) {
                if (at instanceof MethodInsnNode call) {
                    usesSockets |= SOCKET.matcher(call.owner).matches();
                } else if (at instanceof InvokeDynamicInsnNode call && !runsInPlace(call)) {
                    Handle target = targetOf(call);
                    if (target != null) {
                        lambdas.put(target.getName() + target.getDesc(), Type.getArgumentCount(call.desc));
                    }
                }
            }
        }
    }

    /** Whether the class's streams may be those of a socket or a pipe. */
    boolean usesSockets() {
        return usesSockets;
    }

    /** How many of the method's parameters, {@code this} included, its lambda captures; or -1 if it is no such lambda. */
    int captured(MethodNode method) {
        return lambdas.getOrDefault(method.name + method.desc, -1);
    }

    /** The key of the lambda that the instruction makes, or 0 if no library will call it. */
    int keyOf(InvokeDynamicInsnNode call) {
        Handle target = targetOf(call);
        return target == null || !lambdas.containsKey(target.getName() + target.getDesc())
                ? 0
                : keyOf(target.getName());
    }

    /** A positive number for the lambda with this body. Two that share it only add order. */
    int keyOf(String method) {
        return ((type.hashCode() * 31 + method.hashCode()) >>> 8) + 1;
    }

    private @Nullable Handle targetOf(InvokeDynamicInsnNode call) {
        return call.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
                        && call.bsmArgs[1] instanceof Handle target
                        && target.getOwner().equals(type)
                        && !target.getName().equals("<init>")
                ? target
                : null;
    }

    private static boolean runsInPlace(InvokeDynamicInsnNode lambda) {
        AbstractInsnNode next = lambda.getNext();
        while (next != null && next.getOpcode() < 0) {
            next = next.getNext();
        }
        return next instanceof MethodInsnNode call
                && RUNS_IN_PLACE.matcher(call.owner + "." + call.name).matches();
    }
}
