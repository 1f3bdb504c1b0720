package dev.shortrace.agent.instrument;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Recognises JaCoCo's probes, which race by design. A probe stores 1 in an array that the method fetches first. */
final class Coverage {
    static final String PREFIX = "$jacoco";

    private Coverage() {}

    /** The local variable that holds the probes, or -1. */
    static int probes(MethodNode method) {
        for (AbstractInsnNode at : method.instructions) {
            boolean fetches = (at instanceof MethodInsnNode call && call.name.startsWith(PREFIX))
                    || (at instanceof LdcInsnNode ldc
                            && ldc.cst instanceof ConstantDynamic constant
                            && constant.getName().startsWith(PREFIX));
            if (fetches) {
                AbstractInsnNode store = at;
                while (store != null && store.getOpcode() != Opcodes.ASTORE) {
                    store = store.getNext();
                }
                return store instanceof VarInsnNode variable ? variable.var : -1;
            }
        }
        return -1;
    }

    static boolean isProbe(AbstractInsnNode store, int probes) {
        AbstractInsnNode array = before(before(before(store)));
        return store.getOpcode() == Opcodes.BASTORE
                && array instanceof VarInsnNode load
                && load.getOpcode() == Opcodes.ALOAD
                && load.var == probes;
    }

    private static @Nullable AbstractInsnNode before(@Nullable AbstractInsnNode at) {
        return at == null ? null : at.getPrevious();
    }
}
