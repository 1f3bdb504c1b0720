package dev.shortrace.agent.instrument;

import dev.shortrace.agent.hooks.Arguments;
import dev.shortrace.agent.hooks.Kind;
import dev.shortrace.agent.instrument.ArgumentRules.Action;
import dev.shortrace.agent.instrument.ArgumentRules.Argument;
import dev.shortrace.agent.instrument.Site.Use;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Hooks what one call into the JDK does to its arguments, as {@link ArgumentRules} has it. */
final class ArgumentCalls {
    private final Body body;
    private final MethodInsnNode call;
    private final CallOperands operands;

    ArgumentCalls(Body body, MethodInsnNode call, CallOperands operands) {
        this.body = body;
        this.call = call;
        this.operands = operands;
    }

    /** The owner is the class of the JDK that the call's method comes from. */
    static boolean mayAccess(String owner, MethodInsnNode call) {
        return !ArgumentRules.of(owner, call.name, call.desc).isEmpty() || compares(owner, call);
    }

    /** Joining strings calls {@code toString} on what is not one. */
    static void concatenation(Body body, InvokeDynamicInsnNode call) {
        if (!call.bsm.getOwner().equals("java/lang/invoke/StringConcatFactory")) {
            return;
        }
        CallOperands operands = new CallOperands(body, call.desc, false);
        for (int i = 0; i < operands.types.length; i++) {
            Type type = operands.types[i];
            if (type.getSort() == Type.OBJECT && !SelfContainedJdk.isValue(type.getInternalName())) {
                operands.argument(operands.receiver(operands.before), i);
                operands.before.push(body.impliedSite("toString", Use.SCAN)).hook("describe");
            }
        }
        operands.insert(call);
    }

    void hook(String owner) {
        for (Argument argument : ArgumentRules.of(owner, call.name, call.desc)) {
            hook(argument.position(), argument.action());
        }
        if (compares(owner, call)) {
            if (operands.types.length == 1) {
                operands.argument(operands.receiver(operands.before), 0);
            } else {
                operands.argument(operands.argument(operands.before, 0), 1);
            }
            operands.before.push(body.impliedSite("size", Use.QUERY)).hook("compare");
        }
    }

    /** A clone reads all of its array. */
    void cloneOfArray() {
        operands.receiver(operands.before.op(Opcodes.ACONST_NULL)).push(0).push(Arguments.TO_THE_END);
        operands.before.push(Kind.LONGEST_RANGE).push(body.site()).hook("readArray");
    }

    private static boolean compares(String owner, MethodInsnNode call) {
        return call.name.equals("equals")
                && call.desc.endsWith("Ljava/lang/Object;)Z")
                && (call.owner.equals("java/lang/Object")
                        || owner.equals("java/util/Objects")
                        || CollectionMethods.isCollection(owner));
    }

    private void hook(int position, Action action) {
        Code before = operands.before;
        switch (action) {
            case SCAN -> object(position, "toArray", Use.SCAN).hook("lookFor");
            case QUERY -> object(position, "size", Use.QUERY).hook("lookFor");
            case DESCRIBE -> object(position, "toString", Use.SCAN).hook("describe");
            case READ_STATE -> object(position, "clone", Use.OTHER).hook("lookFor");
            case ADVANCE ->
                operands.argument(before, position)
                        .push(body.impliedSite("position", Use.UPDATE))
                        .hook("advance");
            case DESCRIBE_EACH ->
                operands.argument(before, position)
                        .push(body.impliedSite("toString", Use.SCAN))
                        .hook("describeAll");
            case ADD -> change(body.impliedSite("add", Use.CHANGE));
            case REWRITE -> change(body.impliedSite(call.name, Use.REWRITE));
            case SWAP -> swap(body.impliedSite("set", Use.CHANGE));
            default -> array(position, action);
        }
    }

    private Code object(int position, String impliedCall, Use use) {
        return operands.argument(callee(operands.before), position).push(body.impliedSite(impliedCall, use));
    }

    private void change(int site) {
        beforeChange(site);
        operands.argument(operands.after, 0).local(Opcodes.ILOAD, operands.spare());
        operands.after.push(site).hook("afterChange");
    }

    private void swap(int site) {
        beforeChange(site);
        for (int index = 1; index <= 2; index++) {
            operands.argument(operands.after, 0).local(Opcodes.ILOAD, operands.spare());
            operands.argument(operands.after, index).push(site).hook("afterSet");
        }
    }

    private void beforeChange(int site) {
        operands.argument(operands.before, 0).push(site).hook("beforeChange").local(Opcodes.ISTORE, operands.spare());
    }

    private void array(int position, Action action) {
        AbstractInsnNode previous = body.instruction(-1);
        if (position == operands.types.length - 1 && previous != null && previous.getOpcode() == Opcodes.AASTORE) {
            // The compiler has made the array for this call.
            return;
        }
        // A call that waits for input writes the array only then, which may be long after it began.
        Code code = action == Action.RECEIVE || action == Action.FILL ? operands.after : operands.before;
        if (action == Action.RECEIVE) {
            code.op(Opcodes.DUP).local(Opcodes.ISTORE, operands.spare());
        }
        operands.argument(callee(code), position);
        bounds(code, position, action);
        boolean transfer = action == Action.SEND || action == Action.FILL || action == Action.RECEIVE;
        code.push(transfer ? Kind.LONGEST_TRANSFER : Kind.LONGEST_RANGE).push(body.site());
        if (action == Action.READ || action == Action.READ_PREFIX || action == Action.SEND) {
            code.hook("readArray");
        } else {
            code.hook("writeArray");
        }
    }

    /** Pushes the start and the length of the range. */
    private void bounds(Code code, int array, Action action) {
        boolean bounded = operands.isInt(array + 1) && operands.isInt(array + 2);
        if (bounded || action == Action.GET_CHARS) {
            operands.argument(code, array + 1);
        } else {
            code.push(0);
        }
        if (action == Action.RECEIVE) {
            code.local(Opcodes.ILOAD, operands.spare());
        } else if (action == Action.READ_PREFIX) {
            operands.argument(code, array + 1);
        } else if (action == Action.GET_CHARS) {
            operands.argument(operands.argument(code, 1), 0).op(Opcodes.ISUB);
        } else if (!bounded) {
            code.push(Arguments.TO_THE_END);
        } else if (action == Action.READ || action == Action.WRITE) {
            operands.argument(operands.argument(code, array + 2), array + 1).op(Opcodes.ISUB);
        } else {
            operands.argument(code, array + 2);
        }
    }

    /** A call through {@code super} runs the JDK's method, whatever the class of its receiver. */
    private Code callee(Code code) {
        boolean known = call.getOpcode() == Opcodes.INVOKESPECIAL && CollectionMethods.isCollection(call.owner);
        return known ? code.op(Opcodes.ACONST_NULL) : operands.receiver(code);
    }
}
