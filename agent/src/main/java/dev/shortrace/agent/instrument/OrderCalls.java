package dev.shortrace.agent.instrument;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Hooks the calls that order threads, in any code. Atomics, field updaters, {@code VarHandle} and {@code sun.misc.Unsafe}
 * all end in the JDK's own {@code Unsafe}, so hooking the calls to that class covers them and whatever is built on them.
 */
final class OrderCalls {
    private static final Pattern ATOMIC = Pattern.compile("(compareAnd|weakCompareAnd|getAnd).*");
    private static final Pattern ORDERED = Pattern.compile("(get|put).*(Volatile|Acquire|Release|Opaque)");
    private static final Pattern PLAIN = Pattern.compile("(get|put)(Reference|Int|Long|Boolean|Byte|Short|Char)");
    private static final String OBJECT_AND_OFFSET = "(Ljava/lang/Object;J";

    private OrderCalls() {}

    static void call(Body body, MethodInsnNode call) {
        boolean onInstance = call.getOpcode() != Opcodes.INVOKESTATIC;
        if (onInstance && call.name.equals("wait") && call.desc.matches("\\((J|JI)?\\)V")) {
            body.replace(
                    call,
                    switch (call.desc) {
                        case "()V" -> new Code().hook("waitOn");
                        case "(J)V" -> new Code().hook("waitMillis");
                        default -> new Code().hook("waitNanos");
                    });
        } else if (call.owner.equals("java/lang/Thread") && call.name.equals("isAlive")) {
            // Early updates of Java 17 have no code in this method to hook.
            body.before(call, new Code().op(Opcodes.DUP));
            body.after(call, new Code().op(Opcodes.DUP_X1, Opcodes.SWAP).hook("alive"));
        } else if (call.name.equals("gc") && !body.jdk && call.owner.matches("java/lang/(System|Runtime)")) {
            body.before(call, new Code().hook("collecting"));
        } else if (body.allSync) {
            forFullTrace(body, call);
        }
    }

    private static void forFullTrace(Body body, MethodInsnNode call) {
        if (call.owner.equals("jdk/internal/misc/Unsafe") && call.desc.startsWith(OBJECT_AND_OFFSET)) {
            unsafe(body, call);
        } else if (body.jdk) {
            JdkRules.call(body, call);
        } else if (call.name.endsWith("Fence") && call.owner.matches("java/lang/invoke/VarHandle|.*/misc/Unsafe")) {
            fence(body, call);
        } else if (call.owner.equals("java/util/concurrent/locks/LockSupport")) {
            if (call.name.equals("unpark")) {
                body.before(call, new Code().op(Opcodes.DUP).hook("unpark"));
            } else if (call.name.startsWith("park")) {
                body.after(call, new Code().hook("parked"));
            }
        } else if (call.owner.equals("java/lang/ref/ReferenceQueue") && call.name.matches("poll|remove")) {
            body.after(call, new Code().op(Opcodes.DUP).hook("dequeued"));
        } else if (call.name.equals("hasQueuedThreads")) {
            body.after(call, new Code().hook("afterAll"));
        }
    }

    private static void unsafe(Body body, MethodInsnNode call) {
        boolean atomic = ATOMIC.matcher(call.name).matches();
        boolean orders = atomic
                || ORDERED.matcher(call.name).matches()
                || (PLAIN.matcher(call.name).matches() && JdkRules.plainAccessOrders(body.type.name, call.name));
        if (!orders) {
            return;
        }
        Type[] arguments = Type.getArgumentTypes(call.desc);
        int base = body.scratch(Code.size(arguments));
        Code before = new Code().store(arguments, base);
        Code outcome = outcome(call, base + 3);
        if (outcome != null) {
            before.object(base).local(Opcodes.LLOAD, base + 1).hook("mayRelease");
        } else if (atomic || call.name.startsWith("put")) {
            before.object(base).local(Opcodes.LLOAD, base + 1).hook("release");
        }
        body.before(call, before.load(arguments, base));
        if (!call.name.startsWith("put")) {
            Code after = outcome == null ? new Code() : outcome;
            body.after(call, after.object(base).local(Opcodes.LLOAD, base + 1).hook("acquire"));
        }
    }

    /** The code that tells from its result whether a compare-and-set wrote, or null for any other call. */
    private static @Nullable Code outcome(MethodInsnNode call, int expected) {
        if (call.name.startsWith("compareAndSet") || call.name.startsWith("weakCompareAndSet")) {
            return new Code().op(Opcodes.DUP).hook("compared");
        } else if (!call.name.startsWith("compareAndExchange")) {
            return null;
        }
        return switch (Type.getReturnType(call.desc).getSort()) {
            case Type.OBJECT -> new Code().op(Opcodes.DUP).object(expected).hook("exchangedReference");
            case Type.LONG ->
                new Code().op(Opcodes.DUP2).local(Opcodes.LLOAD, expected).hook("exchangedLong");
            case Type.FLOAT, Type.DOUBLE -> null;
            default -> new Code().op(Opcodes.DUP).local(Opcodes.ILOAD, expected).hook("exchangedInt");
        };
    }

    /** A fence names no variable, so it orders its thread against all. */
    private static void fence(Body body, MethodInsnNode call) {
        boolean acquires = call.name.startsWith("acquire") || call.name.startsWith("load");
        if (!acquires) {
            body.before(call, new Code().hook("beforeAll"));
        }
        if (acquires || call.name.startsWith("full")) {
            body.after(call, new Code().hook("afterAll"));
        }
    }
}
