package dev.shortrace.agent.instrument;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Hooks the calls of one traced method: each runs traced code, or is recorded as an access, or is said to be neither. */
final class DataCalls {
    private static final String LOCKS = "java/util/concurrent/locks/";
    private static final Set<String> LOCK_TYPES = Set.of(
            LOCKS + "Lock",
            LOCKS + "ReentrantLock",
            LOCKS + "ReentrantReadWriteLock$WriteLock",
            LOCKS + "ReentrantReadWriteLock$ReadLock");
    private static final Set<String> LOCKING = Set.of("lock", "lockInterruptibly", "tryLock");

    private final Body body;
    private boolean claimsLocks;

    DataCalls(Body body) {
        this.body = body;
    }

    /** Whether the call may be recorded as an access to its receiver or to an argument. */
    static boolean mayAccessData(ClassResolver classes, MethodInsnNode call) {
        String owner = jdkOwner(classes, call);
        return owner != null
                && (MemoryCalls.isBuffer(owner)
                        || ArgumentCalls.mayAccess(owner, call)
                        || (hasReceiver(call) && ReceiverCalls.mayAccess(classes, owner, call)));
    }

    void call(MethodInsnNode call) {
        boolean virtual = call.getOpcode() == Opcodes.INVOKEVIRTUAL || call.getOpcode() == Opcodes.INVOKEINTERFACE;
        if (hookAccesses(call)) {
            return;
        }
        if (virtual && LOCK_TYPES.contains(call.owner) && LOCKING.contains(call.name)) {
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

    /** Returns whether the hooks also tell if the call runs code whose accesses are not recorded. */
    private boolean hookAccesses(MethodInsnNode call) {
        String owner = jdkOwner(body.classes, call);
        if (owner == null) {
            return false;
        }
        CallOperands operands = new CallOperands(body, call.desc, hasReceiver(call));
        boolean complete = false;
        if (owner.startsWith("[")) {
            new ArgumentCalls(body, call, operands).cloneOfArray();
        } else {
            new ArgumentCalls(body, call, operands).hook(owner);
            new MemoryCalls(body, call, operands).hook();
            complete = hasReceiver(call) && ReceiverCalls.hook(body, owner, call, operands);
        }
        operands.insert(call);
        return complete;
    }

    /**
     * The class of the JDK whose method the call means, or null if there is none. The call may name a traced class that
     * inherits the method.
     */
    private static @Nullable String jdkOwner(ClassResolver classes, MethodInsnNode call) {
        if (call.owner.startsWith("[")) {
            return call.name.equals("clone") ? call.owner : null;
        }
        if (ClassResolver.isJdk(call.owner)) {
            return call.owner;
        } else if (call.name.equals("<init>")) {
            return null;
        }
        String owner = call.itf ? collectionAbove(classes, call.owner) : call.owner;
        while (owner != null && !ClassResolver.isJdk(owner)) {
            ClassInfo info = classes.traced(owner);
            owner = info == null || info.declares(call.name, call.desc) ? null : info.parent;
        }
        // A method of the program's own may share no more than its name with one of the JDK's.
        return owner != null && classes.jdkMethods(owner).contains(call.name + call.desc) ? owner : null;
    }

    /** The interface of the JDK's collections that a traced interface extends, if any. */
    private static @Nullable String collectionAbove(ClassResolver classes, String type) {
        if (CollectionMethods.isCollection(type)) {
            return type;
        }
        ClassInfo info = classes.traced(type);
        for (String parent : info == null ? List.<String>of() : info.interfaces) {
            String found = collectionAbove(classes, parent);
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    private static boolean hasReceiver(MethodInsnNode call) {
        return call.getOpcode() != Opcodes.INVOKESTATIC && !call.name.equals("<init>");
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
