package dev.shortrace.agent.instrument;

import dev.shortrace.agent.instrument.ClassInfo.FieldKind;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Puts the hooks for confirmation around each instruction of own code that may access a variable. */
final class HoldHooks {
    private HoldHooks() {}

    /** Call it before the other rewriters, so that the hold comes after all that they record. */
    static void instruction(Body body, AbstractInsnNode at) {
        int opcode = at.getOpcode();
        if (at instanceof FieldInsnNode field) {
            boolean isStatic = opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC;
            ClassInfo declarer = body.classes.declarerOfField(field.owner, field.name, isStatic);
            if (declarer != null && declarer.field(field.name) == FieldKind.PLAIN) {
                access(body, at, opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC);
            }
        } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
            access(body, at, false);
        } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
            access(body, at, true);
        } else if (at instanceof MethodInsnNode call && DataCalls.mayAccessData(body.classes, call)) {
            access(body, at, true);
        }
    }

    /** A thread is never held while it initialises a class, since all that use the class would wait with it. */
    private static void access(Body body, AbstractInsnNode at, boolean mayWrite) {
        int site = body.site();
        if (mayWrite && !body.method.name.equals("<clinit>")) {
            int millis = body.scratch(1);
            body.before(at, new Code().push(site).hook("beforeWrite").local(Opcodes.ISTORE, millis));
            body.after(at, new Code().local(Opcodes.ILOAD, millis).push(site).hook("afterWrite"));
        } else {
            body.before(at, new Code().push(site).hook("beforeRead"));
        }
    }
}
