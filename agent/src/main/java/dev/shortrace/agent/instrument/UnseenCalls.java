package dev.shortrace.agent.instrument;

import dev.shortrace.agent.instrument.Site.Use;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Hooks the calls of traced code that may run code whose accesses are not recorded. Where that depends on the class of
 * the receiver or of an argument, the recorder decides.
 */
final class UnseenCalls {
    private UnseenCalls() {}

    static void call(Body body, MethodInsnNode call) {
        boolean virtual = call.getOpcode() == Opcodes.INVOKEVIRTUAL || call.getOpcode() == Opcodes.INVOKEINTERFACE;
        if (!body.allSync || body.emitted.hasUntraced() || call.name.startsWith(Coverage.PREFIX)) {
            return;
        }
        if (call.getOpcode() != Opcodes.INVOKEINTERFACE && body.classes.isTraced(call.owner, call.name, call.desc)) {
            return;
        }
        if (SelfContainedJdk.isMethod(call.owner, call.name)) {
            arguments(body, call, call.desc, SelfContainedJdk.looksIntoArguments(call.owner, call.name));
        } else if (virtual && !call.owner.startsWith("[")) {
            dispatch(body, call);
        } else {
            body.untraced(call);
        }
    }

    static void call(Body body, InvokeDynamicInsnNode call) {
        String factory = call.bsm.getOwner();
        if (!body.allSync || body.emitted.hasUntraced() || factory.equals("java/lang/invoke/LambdaMetafactory")) {
            return;
        }
        if (factory.equals("java/lang/invoke/StringConcatFactory")) {
            arguments(body, call, call.desc, true);
        } else {
            body.untraced(call);
        }
    }

    private static void dispatch(Body body, MethodInsnNode call) {
        Type[] arguments = Type.getArgumentTypes(call.desc);
        int first = body.scratch(Code.size(arguments));
        Code code = new Code().store(arguments, first).op(Opcodes.DUP);
        code.push(body.site(call, Use.PLAIN)).hook("dispatch");
        if (SelfContainedJdk.mayBeCalledThrough(call.owner)) {
            for (int i = 0, local = first; i < arguments.length; local += arguments[i++].getSize()) {
                if (mayBeMutable(arguments[i]) && !SelfContainedJdk.onlyStores(call, i)) {
                    code.op(Opcodes.DUP).object(local).hook("argument");
                }
            }
        }
        body.before(call, code.load(arguments, first));
    }

    private static void arguments(Body body, AbstractInsnNode call, String descriptor, boolean looksIntoThem) {
        if (!looksIntoThem) {
            return;
        }
        Type[] arguments = Type.getArgumentTypes(descriptor);
        int first = body.scratch(Code.size(arguments));
        Code checks = new Code();
        for (int i = 0, local = first; i < arguments.length; local += arguments[i++].getSize()) {
            if (i == arguments.length - 1 && isNewArrayOfObjects(body, arguments[i])) {
                checks.object(local).hook("arguments");
            } else if (arguments[i].getSort() == Type.ARRAY) {
                body.untraced(call);
                return;
            } else if (mayBeMutable(arguments[i])) {
                checks.op(Opcodes.ACONST_NULL).object(local).hook("argument");
            }
        }
        if (checks.instructions.size() > 0) {
            body.before(call, new Code().store(arguments, first));
            body.before(call, checks.load(arguments, first));
        }
    }

    /** Whether the last argument of the call at hand is an array that the compiler has just made and filled. */
    private static boolean isNewArrayOfObjects(Body body, Type argument) {
        int previous = body.neighbour(-1);
        return argument.getSort() == Type.ARRAY && (previous == Opcodes.AASTORE || previous == Opcodes.ANEWARRAY);
    }

    private static boolean mayBeMutable(Type type) {
        return type.getSort() == Type.ARRAY
                || (type.getSort() == Type.OBJECT && !SelfContainedJdk.isValue(type.getInternalName()));
    }
}
