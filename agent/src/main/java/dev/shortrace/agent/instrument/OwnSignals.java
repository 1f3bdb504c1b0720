package dev.shortrace.agent.instrument;

import dev.shortrace.agent.hooks.OwnSync;
import dev.shortrace.agent.instrument.ClassInfo.FieldKind;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Hooks the own synchronisation whose meaning is plain from the instruction: volatile fields, atomics, handles, fences,
 * {@code notify}, parking and sockets. The JDK's classes for tasks get the hooks for fields and handles as well.
 */
final class OwnSignals {
    private static final String ATOMIC = "java/util/concurrent/atomic/";
    private static final int PERMIT = 2;
    private static final int NOTIFICATION = 3;
    private static final int FENCE = 4;
    private static final int SOCKET = 5;
    private static final int FIRST_FIELD = 16;

    private static final Pattern ORDERING_MODE = Pattern.compile(
            "(get|set|put).*(Volatile|Acquire|Release|Opaque)|(getAnd|compareAnd|weakCompareAnd|putOrdered).*");

    /** Calls that return once other threads have got somewhere, in ways that own code's hooks cannot follow. */
    private static final Pattern WAITS_IN_JDK = Pattern.compile("java/util/concurrent/(\\w*(Executor\\w*|Pool)\\."
            + "(await\\w+|close|is(Terminated|Quiescent)|get\\w+Count)|.*\\.(has(Queued\\w+|Waiters)|is(Write)?Locked"
            + "|get(Wait)?QueueLength|getNumberWaiting|getReadLockCount))|java/lang/ref/ReferenceQueue\\.(poll|remove)"
            + "|java/lang/Thread(Group)?\\.(activeCount|enumerate)");

    private static final Pattern WAITS_IN_LIBRARY =
            Pattern.compile("(await|waitFor|waitUntil|until).*|sync(Uninterruptibly)?|verify");

    private static final Pattern CHANNEL =
            Pattern.compile("java/(nio/channels/.*Channel|net/DatagramSocket|io/Piped.*)");
    private static final Pattern STREAM = Pattern.compile("java/(io/\\w*(Stream|Reader|Writer)|util/Scanner)");
    private static final Pattern SENDING = Pattern.compile("(write|send|print|transfer|flush|shutdown|close).*");
    private static final Pattern RECEIVING = Pattern.compile("(read|receive|next|transfer).*");

    private OwnSignals() {}

    static void field(Body body, FieldInsnNode at) {
        boolean isStatic = at.getOpcode() == Opcodes.GETSTATIC || at.getOpcode() == Opcodes.PUTSTATIC;
        ClassInfo declarer = body.classes.declarerOfField(at.owner, at.name, isStatic);
        if (declarer != null && declarer.field(at.name) != FieldKind.ORDERED) {
            return;
        }
        Code code = isStatic ? new Code().op(Opcodes.ACONST_NULL) : VariableRewriter.target(body, at, new Code());
        code.push(
                body.jdk ? OwnSync.WHOLE : FIRST_FIELD + Math.floorMod(at.name.hashCode(), OwnSync.KEYS - FIRST_FIELD));
        if (at.getOpcode() == Opcodes.GETSTATIC || at.getOpcode() == Opcodes.GETFIELD) {
            body.after(at, code.hook("ownAcquire"));
        } else {
            body.before(at, code.hook("ownRelease"));
        }
    }

    /** Hooks a call of a handle or of {@code Unsafe}, and returns whether it is one. */
    static boolean handle(Body body, MethodInsnNode call) {
        boolean handle = call.owner.equals("java/lang/invoke/VarHandle");
        if (!handle && !call.owner.endsWith("/misc/Unsafe")) {
            return false;
        }
        if (call.name.endsWith("Fence") && !body.jdk) {
            boolean acquires = call.name.startsWith("acquire") || call.name.startsWith("load");
            global(body, call, FENCE, !acquires, acquires || call.name.startsWith("full"));
        } else if (ORDERING_MODE.matcher(call.name).matches()) {
            int values = call.name.contains("ompareAnd") ? 2 : call.name.matches("get(?!And).*") ? 0 : 1;
            atomic(body, call, Type.getArgumentTypes(call.desc).length > values);
        }
        return true;
    }

    /** Hooks the call if its meaning is plain, and returns whether it is. The owner is the class that declares it. */
    static boolean call(Body body, MethodInsnNode call, String owner) {
        boolean onInstance = call.getOpcode() != Opcodes.INVOKESTATIC && !call.name.equals("<init>");
        boolean jdk = ClassResolver.isJdk(owner);
        if (jdk
                ? WAITS_IN_JDK.matcher(owner + "." + call.name).matches()
                : WAITS_IN_LIBRARY.matcher(call.name).matches()) {
            body.after(call, new Code().hook("ownAfterAll"));
            return jdk;
        } else if (onInstance && call.name.matches("notify(All)?|wait")) {
            onReceiver(body, call, NOTIFICATION, !call.name.equals("wait"), call.name.equals("wait"));
        } else if (onInstance && (owner.endsWith("FieldUpdater") || isReflectedAccess(owner, call.name))) {
            atomic(body, call, true);
        } else if (onInstance && owner.startsWith(ATOMIC)) {
            int effect = CallEffect.of(call, body.discardsResult());
            onReceiver(body, call, OwnSync.WHOLE, (effect & CallEffect.UPDATES) != 0, (effect & CallEffect.USED) != 0);
        } else if (owner.equals("java/util/concurrent/locks/LockSupport")) {
            parking(body, call);
        } else if (CHANNEL.matcher(owner).matches()
                || (STREAM.matcher(owner).matches() && body.facts().usesSockets())) {
            boolean sends = SENDING.matcher(call.name).matches() && !owner.equals("java/io/PrintStream");
            global(body, call, SOCKET, sends, RECEIVING.matcher(call.name).matches());
        } else {
            return handle(body, call);
        }
        return true;
    }

    private static boolean isReflectedAccess(String owner, String method) {
        return owner.equals("java/lang/reflect/Field") && method.matches("[gs]et(Boolean|Int|Long)?");
    }

    /** An update whose result is thrown away acquires nothing. With no target, the variable is static. */
    private static void atomic(Body body, MethodInsnNode call, boolean hasTarget) {
        Type[] arguments = Type.getArgumentTypes(call.desc);
        int effect = CallEffect.of(call, body.discardsResult());
        if (!hasTarget || arguments.length == 0 || arguments[0].getSort() < Type.ARRAY) {
            global(body, call, OwnSync.WHOLE, (effect & CallEffect.UPDATES) != 0, (effect & CallEffect.USED) != 0);
            return;
        }
        int target = body.scratch(Code.size(arguments));
        Code before = new Code().store(arguments, target);
        if ((effect & CallEffect.UPDATES) != 0) {
            before.object(target).push(OwnSync.WHOLE).hook("ownRelease");
        }
        body.before(call, before.load(arguments, target));
        if ((effect & CallEffect.USED) != 0) {
            body.after(call, new Code().object(target).push(OwnSync.WHOLE).hook("ownAcquire"));
        }
    }

    private static void onReceiver(Body body, MethodInsnNode call, int key, boolean releases, boolean acquires) {
        Type[] arguments = Type.getArgumentTypes(call.desc);
        int receiver = body.scratch(1 + Code.size(arguments));
        Code before = new Code().store(arguments, receiver + 1).op(Opcodes.DUP).local(Opcodes.ASTORE, receiver);
        if (releases) {
            before.object(receiver).push(key).hook("ownRelease");
        }
        body.before(call, before.load(arguments, receiver + 1));
        if (acquires) {
            body.after(call, new Code().object(receiver).push(key).hook("ownAcquire"));
        }
    }

    private static void global(Body body, AbstractInsnNode call, int key, boolean releases, boolean acquires) {
        if (releases) {
            body.before(call, new Code().op(Opcodes.ACONST_NULL).push(key).hook("ownRelease"));
        }
        if (acquires) {
            body.after(call, new Code().op(Opcodes.ACONST_NULL).push(key).hook("ownAcquire"));
        }
    }

    private static void parking(Body body, MethodInsnNode call) {
        if (call.name.equals("unpark")) {
            body.before(call, new Code().op(Opcodes.DUP).push(PERMIT).hook("ownRelease"));
        } else if (call.name.startsWith("park")) {
            body.after(call, new Code().currentThread().push(PERMIT).hook("ownAcquire"));
        }
    }
}
