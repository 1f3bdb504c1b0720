package dev.shortrace.agent.instrument;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** A run of instructions to insert. It never branches, so the method's stack map frames stay true. */
final class Code {
    static final HookCatalog HOOKS = HookCatalog.load();

    final InsnList instructions = new InsnList();

    Code add(AbstractInsnNode instruction) {
        instructions.add(instruction);
        return this;
    }

    Code op(int... opcodes) {
        for (int opcode : opcodes) {
            add(new InsnNode(opcode));
        }
        return this;
    }

    Code push(int value) {
        return add(value == (short) value ? new IntInsnNode(Opcodes.SIPUSH, value) : new LdcInsnNode(value));
    }

    Code pushClass(String internalName) {
        return add(new LdcInsnNode(Type.getObjectType(internalName)));
    }

    Code currentThread() {
        return add(
                new MethodInsnNode(Opcodes.INVOKESTATIC, "java/lang/Thread", "currentThread", "()Ljava/lang/Thread;"));
    }

    Code local(int opcode, int local) {
        return add(new VarInsnNode(opcode, local));
    }

    Code object(int local) {
        return local(Opcodes.ALOAD, local);
    }

    /** Moves values from the stack to the locals from {@code first} on. */
    Code store(Type[] types, int first) {
        int local = first + size(types);
        for (int i = types.length - 1; i >= 0; i--) {
            local -= types[i].getSize();
            local(types[i].getOpcode(Opcodes.ISTORE), local);
        }
        return this;
    }

    Code load(Type[] types, int first) {
        int local = first;
        for (Type type : types) {
            local(type.getOpcode(Opcodes.ILOAD), local);
            local += type.getSize();
        }
        return this;
    }

    /** Calls a hook. Write its name as a literal, which a unit test checks. */
    Code hook(String name) {
        return add(HOOKS.get(name).call());
    }

    static int size(Type[] types) {
        int size = 0;
        for (Type type : types) {
            size += type.getSize();
        }
        return size;
    }
}
