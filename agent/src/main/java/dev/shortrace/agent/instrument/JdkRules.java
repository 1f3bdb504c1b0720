package dev.shortrace.agent.instrument;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Where the JDK needs more than the general rules, or less: the edges that the JVM makes out of sight, the locks that are
 * recorded as locks, and housekeeping whose incidental synchronisation would hide races.
 */
final class JdkRules {
    private static final String CONCURRENT = "java/util/concurrent/";
    private static final String LOCKS = CONCURRENT + "locks/";
    private static final String CHANNELS = "sun/nio/ch/";
    private static final String ASYNCHRONOUS_SOCKET = CHANNELS + "UnixAsynchronousSocketChannelImpl";
    private static final String VIRTUAL_THREAD = "java/lang/VirtualThread";

    /** The classes of {@code java.lang.invoke} that fill shared caches, which they do only while linking. */
    private static final String LINKERS = "(MethodType|VarForm|LambdaForm|LambdaFormEditor|ClassSpecializer)";

    /** Classes that the hooks use, or that order nothing of the program's. */
    private static final Pattern LEFT_ALONE = Pattern.compile("java/lang/(Object|Throwable|System|Shortrace.*)"
            + "|java/lang/invoke/(?!VarHandle[A-Z]|MethodHandleNatives$|DirectMethodHandle\\$Holder|" + LINKERS + "$).*"
            + "|jdk/internal/(misc/Unsafe|vm/Continuation.*|reflect/Generated.*)|sun/instrument/.*"
            + "|java/util/concurrent/(ThreadLocalRandom|locks/LockSupport)");

    /** Classes that get the hooks named below and no others. A synchronizer orders through its state alone. */
    private static final Pattern ONLY_NAMED_HOOKS = Pattern.compile("java/lang/VirtualThread.*|java/lang/ref/.*"
            + "|java/util/concurrent/locks/AbstractQueued(Long)?Synchronizer.*|java/lang/invoke/" + LINKERS);

    private static final Set<String> STATE_METHODS = Set.of("getState", "setState", "compareAndSetState");
    private static final Map<String, List<Rule>> RULES = new HashMap<>();

    private record Rule(Pattern methods, Consumer<Body> action) {}

    static {
        Consumer<Body> afterAll = body -> body.atReturn(() -> new Code().hook("afterAll"));

        rule("java/lang/Thread", "join", body -> body.atReturn(() -> onThis().hook("joined")));
        rule(
                "java/lang/Thread",
                "isAlive",
                body -> body.atReturn(() -> onResult().object(0).hook("alive")));
        rule(
                "java/lang/Thread",
                "getState",
                body -> body.atReturn(() -> onResult().object(0).hook("state")));
        rule(VIRTUAL_THREAD, "start", body -> {
            if (!body.method.desc.equals("()V")) {
                body.atEntry(onThis().hook("start"));
            }
        });
        rule("java/lang/InterruptedException", "<init>", body -> body.atEntry(new Code().hook("interrupted")));
        rule("java/lang/ThreadGroup", "activeCount|enumerate", afterAll);
        rule("jdk/internal/misc/ThreadFlock", "awaitAll|close", afterAll);
        rule("java/lang/ref/Finalizer", "runFinalizer", body -> body.atEntry(new Code().hook("afterAll")));
        rule("java/lang/Shutdown", "shutdown", body -> {
            body.atEntry(new Code().hook("afterAll"));
            body.atReturn(() -> new Code().hook("exit"));
        });
        rule("java/lang/Shutdown", "halt", body -> body.atEntry(new Code().hook("exit")));

        rule(LOCKS + "ReentrantLock", "isLocked", body -> body.atReturn(() -> onThis().hook("observe")));
        for (String lock : List.of("Lock", "ReadWriteLock$WriteLock", "ReadWriteLock$ReadLock")) {
            rule(LOCKS + "Reentrant" + lock, "tryLock", body -> {
                body.atEntry(onThis().hook("trying"));
                body.atReturn(() -> onResult().object(0).hook("tried"));
            });
        }
        for (String queued : List.of("AbstractQueuedSynchronizer", "AbstractQueuedLongSynchronizer")) {
            rule(LOCKS + queued, "isQueued|getQueueLength|getQueuedThreads", afterAll);
        }
        // A fair lock asks its synchronizer this on every acquire, so the question is hooked where the program asks it.
        rule(LOCKS + "ReentrantLock", "hasQueuedThreads", afterAll);
        rule(CONCURRENT + "Semaphore", "hasQueuedThreads", afterAll);
        rule(LOCKS + "ReentrantReadWriteLock", "hasQueuedThreads|isWriteLocked|getReadLockCount", afterAll);
        String readWrite = LOCKS + "ReentrantReadWriteLock$Sync";
        rule(readWrite, "tryAcquireShared", body -> {
            // The result is a long from Java 25 on.
            boolean wide = body.method.desc.endsWith("J");
            body.atReturn(() -> (wide ? new Code().op(Opcodes.DUP2, Opcodes.L2I) : onResult())
                    .object(0)
                    .hook("readLock"));
        });
        rule(
                readWrite,
                "tryReadLock",
                body -> body.atReturn(() -> onResult().object(0).hook("triedReadLock")));
        rule(readWrite, "tryReleaseShared", body -> body.atEntry(onThis().hook("readUnlock")));

        // A work queue publishes a task with plain stores and fences, and ClassValue through a final field.
        rule(CONCURRENT + "ForkJoinPool$WorkQueue", "push|lockedPush", body -> body.atEntry(handOverSecond()));
        rule(CONCURRENT + "ForkJoinTask", "doExec", body -> body.atEntry(onThis().hook("takeOver")));
        rule("java/lang/ClassValue", "makeEntry", body -> body.atEntry(handOverSecond()));
        rule(
                "java/lang/ClassValue",
                "get",
                body -> body.atReturn(() -> onResult().hook("takeOver")));

        String types = "(Boolean|Byte|Char|Short|Int|Long|Float|Double)?";
        rule("java/lang/reflect/Field", "get" + types, body -> body.atReturn(() -> onTwo().hook("reflectedRead")));
        rule("java/lang/reflect/Field", "set" + types, body -> body.atEntry(onTwo().hook("reflectedWrite")));

        for (String channel : List.of("SocketChannelImpl", "NioSocketImpl", "DatagramChannelImpl", "SinkChannelImpl")) {
            String sends = "write|blockingWriteFully|send|blockingSend|shutdownOutput|close|implCloseSelectableChannel";
            rule(CHANNELS + channel, sends, body -> body.atEntry(onThis().hook("send")));
        }
        for (String channel :
                List.of("SocketChannelImpl", "NioSocketImpl", "DatagramChannelImpl", "SourceChannelImpl")) {
            String receives = "read|blockingRead|receive|blockingReceive";
            rule(CHANNELS + channel, receives, body -> body.atReturn(() -> onThis().hook("receive")));
        }
        rule(ASYNCHRONOUS_SOCKET, "implWrite|implClose", body -> body.atEntry(onThis().hook("send")));
        rule(CHANNELS + "AsynchronousSocketChannelImpl", "shutdownOutput", body -> body.atEntry(onThis().hook("send")));
        rule(
                CHANNELS + "FileChannelImpl",
                "transferTo",
                body -> body.atEntry(new Code().object(5).hook("transfer")));

        rule("jdk/internal/loader/BuiltinClassLoader", "loadClass", JdkRules::housekeeping);
        rule("jdk/internal/loader/ClassLoaders$AppClassLoader", "loadClass", JdkRules::housekeeping);
        rule(
                "java/lang/invoke/MethodHandleNatives",
                "link(CallSite|Method|MethodHandleConstant|DynamicConstant)|findMethodHandleType",
                JdkRules::housekeeping);
        rule("java/lang/invoke/MethodType", "makeImpl", JdkRules::housekeeping);
        rule("java/lang/invoke/VarForm", "resolveMemberName", JdkRules::housekeeping);
        rule("java/lang/invoke/LambdaForm", "compileToBytecode", JdkRules::housekeeping);
        rule("java/lang/invoke/LambdaFormEditor", "getInCache|putInCache", JdkRules::housekeeping);
        rule("java/lang/invoke/ClassSpecializer", "findSpecies", JdkRules::housekeeping);
        rule("java/lang/ClassLoader", "getClassLoadingLock|definePackage|preDefineClass", JdkRules::housekeeping);
        rule("java/net/URLClassLoader", "findClass", JdkRules::housekeeping);
        rule("java/lang/reflect/Method", "acquireMethodAccessor", JdkRules::housekeeping);
        rule("java/lang/reflect/Constructor", "acquireConstructorAccessor", JdkRules::housekeeping);
        rule("java/lang/Thread", "exit", JdkRules::housekeeping);
        rule(VIRTUAL_THREAD, "unpark|externalSubmitRunContinuationOrThrow", JdkRules::housekeeping);
    }

    private JdkRules() {}

    static boolean isLeftAlone(String type) {
        return LEFT_ALONE.matcher(type).matches();
    }

    /** Whether the general rules apply to the method's instructions. */
    static boolean watches(String type, String method) {
        if (!ONLY_NAMED_HOOKS.matcher(type).matches()) {
            return true;
        }
        return type.startsWith(LOCKS) ? STATE_METHODS.contains(method) : type.equals(VIRTUAL_THREAD);
    }

    /** Of a virtual thread's own code, only the interrupt status matters. */
    static boolean watchesOnlyInterrupts(String type) {
        return type.equals(VIRTUAL_THREAD);
    }

    static boolean watchesField(String type, String field) {
        return !watchesOnlyInterrupts(type) || field.equals("interrupted");
    }

    /** Plain accesses through a handle are not recorded as data, and are often paired with a fence. */
    static boolean plainAccessOrders(String type, String method) {
        return type.startsWith(CONCURRENT)
                ? method.endsWith("Reference")
                : type.startsWith("java/lang/invoke/VarHandle") && type.contains("$Field");
    }

    static void method(Body body) {
        for (Rule rule : RULES.getOrDefault(body.type.name, List.of())) {
            if (rule.methods().matcher(body.method.name).matches()) {
                rule.action().accept(body);
            }
        }
    }

    static void call(Body body, MethodInsnNode call) {
        String type = body.type.name;
        OwnJdkRules.call(body, call);
        if (call.name.equals("start0") && type.equals("java/lang/Thread")) {
            body.before(call, onResult().hook("start"));
        } else if (call.name.equals("setExclusiveOwnerThread") && type.startsWith(LOCKS + "Reentrant")) {
            body.before(call, new Code().op(Opcodes.DUP2).hook("setOwner"));
        } else if (call.name.equals("read") && type.equals(ASYNCHRONOUS_SOCKET) && !body.isStatic()) {
            body.after(call, onThis().hook("receive"));
        } else if (call.name.equals("clean") && type.equals("jdk/internal/ref/CleanerImpl")) {
            body.before(call, new Code().hook("afterAll"));
        }
    }

    static void housekeeping(Body body) {
        body.atExit(-1, () -> new Code().hook("exitHousekeeping"));
        body.atEntry(new Code().hook("enterHousekeeping"));
    }

    private static Code onThis() {
        return new Code().object(0);
    }

    private static Code onTwo() {
        return new Code().object(0).object(1);
    }

    private static Code onResult() {
        return new Code().op(Opcodes.DUP);
    }

    private static Code handOverSecond() {
        return new Code().object(1).hook("handOver");
    }

    private static void rule(String type, String methods, Consumer<Body> action) {
        RULES.computeIfAbsent(type, key -> new ArrayList<>()).add(new Rule(Pattern.compile(methods), action));
    }
}
