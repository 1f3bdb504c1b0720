package dev.shortrace.agent.instrument;

import dev.shortrace.agent.hooks.OwnSync;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The synchronisation inside the JDK that counts as the application's own, whoever asks for it: a task's submission comes
 * before its start, and its end before whoever waits for it. A task, a future or a latch serves once, so it cannot order
 * one request after another as a pool's queue does.
 */
final class OwnJdkRules {
    private static final String CONCURRENT = "java/util/concurrent/";
    private static final String POOL = CONCURRENT + "ThreadPoolExecutor";

    /** Each volatile or atomic access in these classes is own synchronisation on the object that it touches. */
    private static final Pattern TASKS =
            Pattern.compile(CONCURRENT + "(FutureTask|CompletableFuture(\\$.*)?|ForkJoinTask|CountedCompleter)");

    /** The other classes that {@code sync=own} needs, for the rules here and those for threads, locks and wrappers. */
    private static final Pattern NEEDED =
            Pattern.compile("java/lang/(Thread|VirtualThread|InterruptedException|Shutdown"
                    + "|ref/Finalizer)|jdk/internal/(misc/ThreadFlock|ref/CleanerImpl)|java/util/Collections\\$Synchronized.*|"
                    + CONCURRENT + "(CountDownLatch"
                    + "|(Scheduled)?ThreadPoolExecutor|ForkJoinPool\\$WorkQueue|locks/Reentrant.*)");

    private OwnJdkRules() {}

    /** Whether the class gets any hook under {@code sync=own}. */
    static boolean covers(String type) {
        return type.startsWith("j") && (isTask(type) || NEEDED.matcher(type).matches());
    }

    static boolean isTask(String type) {
        return type.startsWith(CONCURRENT) && TASKS.matcher(type).matches();
    }

    /** For an instruction in one of the classes for tasks. */
    static void instruction(Body body, AbstractInsnNode at, boolean constructed) {
        if (at instanceof FieldInsnNode field && (constructed || field.getOpcode() != Opcodes.PUTFIELD)) {
            OwnSignals.field(body, field);
        } else if (at instanceof MethodInsnNode call) {
            OwnSignals.handle(body, call);
        }
    }

    static void call(Body body, MethodInsnNode call) {
        if (body.type.name.equals(POOL) && body.method.name.equals("runWorker") && call.name.equals("run")) {
            body.before(call, new Code().op(Opcodes.DUP).push(OwnSync.WHOLE).hook("ownAcquire"));
        } else if (body.type.name.equals("jdk/internal/ref/CleanerImpl") && call.name.equals("clean")) {
            body.before(call, new Code().hook("ownAfterAll"));
        }
    }

    static void method(Body body) {
        String type = body.type.name;
        if (!covers(type)) {
            return;
        }
        switch (type.substring(type.lastIndexOf('/') + 1) + "." + body.method.name) {
            case "ThreadPoolExecutor.execute",
                    "ScheduledThreadPoolExecutor.delayedExecute",
                    "ForkJoinPool$WorkQueue.push",
                    "ForkJoinPool$WorkQueue.lockedPush" -> body.atEntry(release(1, OwnSync.WHOLE));
            case "ForkJoinTask.<init>" -> body.atReturn(() -> release(0, OwnSync.WHOLE));
            case "CountDownLatch.countDown" -> body.atEntry(release(0, OwnSync.WHOLE));
            // A thread that helps while it waits for a task reads the task's status in the pool's code.
            case "CountDownLatch.await", "CountDownLatch.getCount", "ForkJoinTask.awaitDone" ->
                body.atReturn(() -> new Code().object(0).push(OwnSync.WHOLE).hook("ownAcquire"));
            case "Thread.interrupt", "VirtualThread.interrupt" -> body.atEntry(release(0, OwnSync.INTERRUPT));
            case "Thread.isInterrupted", "VirtualThread.isInterrupted" ->
                body.atReturn(() -> new Code().op(Opcodes.DUP).object(0).hook("sawInterrupt"));
            case "Thread.interrupted" ->
                body.atReturn(() -> new Code().op(Opcodes.DUP).currentThread().hook("sawInterrupt"));
            case "InterruptedException.<init>" ->
                body.atEntry(new Code().currentThread().push(OwnSync.INTERRUPT).hook("ownAcquire"));
            case "Shutdown.shutdown", "Finalizer.runFinalizer" -> body.atEntry(new Code().hook("ownAfterAll"));
            case "ThreadFlock.awaitAll", "ThreadFlock.close" -> body.atReturn(() -> new Code().hook("ownAfterAll"));
            default -> {
                // The method orders nothing that the general rules do not see.
            }
        }
    }

    private static Code release(int local, int key) {
        return new Code().object(local).push(key).hook("ownRelease");
    }
}
