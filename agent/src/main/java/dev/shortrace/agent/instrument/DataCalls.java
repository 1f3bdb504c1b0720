package dev.shortrace.agent.instrument;

import dev.shortrace.agent.instrument.JdkCalls.Effect;
import dev.shortrace.agent.instrument.Site.Use;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Hooks the calls of one traced method: each runs traced code, or is recorded as an access, or is said to be neither. */
final class DataCalls {
    private static final String LOCKS = "java/util/concurrent/locks/";
    private static final Set<String> LOCK_TYPES =
            Set.of(LOCKS + "Lock", LOCKS + "ReentrantLock", LOCKS + "ReentrantReadWriteLock$WriteLock");
    private static final Set<String> LOCKING = Set.of("lock", "lockInterruptibly", "tryLock");

    private final Body body;
    private boolean claimsLocks;

    DataCalls(Body body) {
        this.body = body;
    }

    /** Whether the call may be recorded as an access to its receiver or to an argument. */
    static boolean mayAccessData(ClassResolver classes, MethodInsnNode call) {
        return effectOf(classes, call) != null;
    }

    void call(MethodInsnNode call) {
        boolean virtual = call.getOpcode() == Opcodes.INVOKEVIRTUAL || call.getOpcode() == Opcodes.INVOKEINTERFACE;
        Effect effect = virtual ? effectOf(body.classes, call) : null;
        if (effect != null) {
            access(call, effect);
        } else if (virtual && LOCK_TYPES.contains(call.owner) && LOCKING.contains(call.name)) {
            claim(call);
        } else if (call.owner.equals("java/lang/System") && call.name.equals("arraycopy")) {
            Type[] arguments = Type.getArgumentTypes(call.desc);
            int first = body.scratch(arguments.length);
            Code code = new Code().store(arguments, first).load(arguments, first);
            body.before(call, code.push(body.site()).hook("copy").load(arguments, first));
        } else if (!(LOCK_TYPES.contains(call.owner) && call.name.equals("unlock"))) {
            UnseenCalls.call(body, call);
        }
        if (call.owner.equals("java/lang/Class") && call.name.equals("forName") && !call.desc.contains("Module")) {
            body.after(call, new Code().op(Opcodes.DUP).hook("useByName"));
        }
    }

    /** A lock that outlives the method that took it may go on to cover untraced code. */
    void finish() {
        if (claimsLocks) {
            int site = body.site();
            body.atExit(-1, () -> new Code().push(site).hook("leave"));
        }
    }

    /** The call may name a class of the program's own, and mean a method that it inherits from a collection. */
    private static @Nullable Effect effectOf(ClassResolver classes, MethodInsnNode call) {
        ClassInfo owner = classes.traced(call.owner);
        boolean inherited = owner != null
                && owner.parent != null
                && JdkCalls.isCollection(owner.parent)
                && !owner.declares(call.name, call.desc);
        return inherited ? JdkCalls.onCollection(call.name) : JdkCalls.effectOf(call);
    }

    private void access(MethodInsnNode call, Effect effect) {
        Type[] arguments = Type.getArgumentTypes(call.desc);
        int receiver = body.scratch(2 + Code.size(arguments));
        int modCount = receiver + 1;
        int site = body.site(call.owner, call.name, effect.use());
        if (effect.wide()) {
            body.untraced(call);
        }
        Code code = new Code().store(arguments, receiver + 2).op(Opcodes.DUP);
        if (effect.use() == Use.CHANGE) {
            code.op(Opcodes.DUP).local(Opcodes.ASTORE, receiver);
            code.push(site).hook("beforeChange").local(Opcodes.ISTORE, modCount);
            Code after = new Code().object(receiver).local(Opcodes.ILOAD, modCount);
            body.after(call, after.push(site).hook("afterChange"));
        } else {
            code.push(site).hook("call");
        }
        body.before(call, code.load(arguments, receiver + 2));
    }

    private void claim(MethodInsnNode call) {
        if (body.method.name.equals("<init>")) {
            return;
        }
        claimsLocks = true;
        body.emitted.beginSection();
        Type[] arguments = Type.getArgumentTypes(call.desc);
        int lock = body.scratch(1 + Code.size(arguments));
        Code code = new Code().store(arguments, lock + 1).op(Opcodes.DUP).local(Opcodes.ASTORE, lock);
        body.before(call, code.load(arguments, lock + 1));
        body.after(call, new Code().object(lock).push(body.site()).hook("claim"));
    }
}
