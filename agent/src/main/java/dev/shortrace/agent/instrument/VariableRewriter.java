package dev.shortrace.agent.instrument;

import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP2_X1;
import static org.objectweb.asm.Opcodes.DUP2_X2;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.shortrace.agent.hooks.Sampling;
import dev.shortrace.agent.instrument.ClassInfo.FieldKind;
import dev.shortrace.agent.instrument.Site.Use;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;

/** Hooks the fields and array elements that one method accesses. The original instructions stay, and throw as ever. */
final class VariableRewriter {
    private final Body body;

    /** Whether the method validates a {@code StampedLock}, which makes it safe for its reads to meet a write. */
    private final boolean optimistic;

    VariableRewriter(Body body, boolean optimistic) {
        this.body = body;
        this.optimistic = optimistic;
    }

    void field(FieldInsnNode at) {
        int opcode = at.getOpcode();
        boolean isStatic = opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC;
        boolean read = opcode == Opcodes.GETSTATIC || opcode == Opcodes.GETFIELD;
        ClassInfo declarer = body.classes.declarerOfField(at.owner, at.name, isStatic);
        FieldKind kind = declarer == null ? FieldKind.ORDERED : declarer.field(at.name);
        String owner = declarer == null ? at.owner : declarer.name;
        Code code = new Code();
        if (isStatic && declarer != null && mayWaitForInitialiser(declarer, at) && body.emitted.addUse(declarer.name)) {
            if (!read) {
                code.add(new FieldInsnNode(Opcodes.GETSTATIC, at.owner, at.name, at.desc))
                        .op(isWide(at) ? POP2 : POP);
            }
            code.push(declarer.key()).hook("use");
        }
        if (kind == FieldKind.ORDERED && body.allSync && JdkRules.watchesField(body.type.name, at.name)) {
            target(body, at, code).push(body.fieldSite(owner, at.name, isStatic ? Use.STATIC : Use.PLAIN));
            switch (opcode) {
                case Opcodes.GETFIELD -> code.hook("volatileRead");
                case Opcodes.PUTFIELD -> code.hook("volatileWrite");
                case Opcodes.GETSTATIC -> code.hook("volatileReadStatic");
                default -> code.hook("volatileWriteStatic");
            }
        } else if (kind == FieldKind.PLAIN && body.traced && declarer != null && declarer.traced) {
            long field = body.fieldSite(owner, at.name, isStatic ? Use.STATIC : Use.PLAIN);
            Use use = !read && LazyCaches.isCaching(body, at) ? Use.LAZY_WRITE : use(read);
            int site = body.site("", "", use);
            if (body.own && !body.classes.isOwn(owner)) {
                Sampling.watchOwn(site);
            }
            target(body, at, code).add(new LdcInsnNode(field << 32 | site));
            switch (opcode) {
                case Opcodes.GETFIELD -> code.hook("read");
                case Opcodes.PUTFIELD -> code.hook("write");
                case Opcodes.GETSTATIC -> code.hook("readStatic");
                default -> code.hook("writeStatic");
            }
        } else if (kind == FieldKind.PLAIN && body.traced) {
            body.untraced(at);
        }
        if (code.instructions.size() > 0) {
            if (read) {
                body.after(at, code);
            } else {
                body.before(at, code);
            }
        }
    }

    void loadElement(AbstractInsnNode at) {
        boolean wide = at.getOpcode() == Opcodes.LALOAD || at.getOpcode() == Opcodes.DALOAD;
        body.before(at, new Code().op(DUP2));
        Code code = wide ? new Code().op(DUP2_X2, POP2) : new Code().op(DUP_X2, POP);
        body.after(at, code.push(body.site("", "", use(true))).hook("readElement"));
    }

    void storeElement(AbstractInsnNode at) {
        if (at.getOpcode() == Opcodes.AASTORE) {
            Code copies = new Code().op(DUP_X2, DUP_X2, POP, DUP2_X2);
            body.before(at, copies.push(body.site()).hook("writeReference"));
            return;
        }
        boolean wide = at.getOpcode() == Opcodes.LASTORE || at.getOpcode() == Opcodes.DASTORE;
        Code code = wide ? new Code().op(DUP2_X2, POP2, DUP2_X2) : new Code().op(DUP_X2, POP, DUP2_X1);
        body.before(at, code.push(body.site()).hook("writeElement"));
    }

    /** Leaves the object or class whose field it is on top of the stack. */
    static Code target(Body body, FieldInsnNode at, Code code) {
        if (at.getOpcode() == Opcodes.GETFIELD) {
            body.before(at, new Code().op(DUP));
            return isWide(at) ? code.op(DUP2_X1, POP2) : code.op(SWAP);
        } else if (at.getOpcode() == Opcodes.PUTFIELD) {
            return isWide(at) ? code.op(DUP2_X1, POP2, DUP_X2) : code.op(DUP2, POP);
        }
        return code.pushClass(at.owner);
    }

    /** A class's static methods run only once it is initialised, and say so on entry. */
    private boolean mayWaitForInitialiser(ClassInfo declarer, FieldInsnNode at) {
        return declarer.traced
                && declarer.hasInitialiser
                && !at.name.equals("$assertionsDisabled")
                && !(body.traced && body.isStatic() && declarer.name.equals(body.type.name));
    }

    private Use use(boolean read) {
        return read && optimistic ? Use.OPTIMISTIC_READ : Use.PLAIN;
    }

    private static boolean isWide(FieldInsnNode at) {
        return Type.getType(at.desc).getSize() == 2;
    }
}
