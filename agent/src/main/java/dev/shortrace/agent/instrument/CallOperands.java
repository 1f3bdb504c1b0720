package dev.shortrace.agent.instrument;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;

/** Keeps the receiver and the arguments of one call in locals, for the hooks before and after it. */
final class CallOperands {
    /** What runs before the call and after it. Both must leave the stack as they find it. */
    final Code before = new Code();

    final Code after = new Code();
    final Type[] types;

    private final Body body;
    private final boolean hasReceiver;
    private int first = -1;

    /** A constructor has no receiver here, since no hook may be given an object that is not yet constructed. */
    CallOperands(Body body, String descriptor, boolean hasReceiver) {
        this.body = body;
        this.types = Type.getArgumentTypes(descriptor);
        this.hasReceiver = hasReceiver;
    }

    /** Pushes the receiver, or null if there is none. */
    Code receiver(Code code) {
        return hasReceiver ? code.object(first()) : code.op(Opcodes.ACONST_NULL);
    }

    Code argument(Code code, int index) {
        int local = first() + 2;
        for (int i = 0; i < index; i++) {
            local += types[i].getSize();
        }
        return code.local(types[index].getOpcode(Opcodes.ILOAD), local);
    }

    /** A local for an {@code int} that the hooks need. */
    int spare() {
        return first() + 1;
    }

    boolean isInt(int index) {
        return index < types.length && types[index].getSort() == Type.INT;
    }

    /** Puts the hooks around the call, if there are any. */
    void insert(AbstractInsnNode call) {
        if (first >= 0) {
            Code save = new Code().store(types, first + 2);
            if (hasReceiver) {
                save.op(Opcodes.DUP).local(Opcodes.ASTORE, first);
            }
            body.before(call, save);
            body.before(call, before.load(types, first + 2));
            body.after(call, after);
        }
    }

    private int first() {
        if (first < 0) {
            first = body.scratch(2 + Code.size(types));
        }
        return first;
    }
}
