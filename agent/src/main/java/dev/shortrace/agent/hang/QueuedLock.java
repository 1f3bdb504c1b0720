package dev.shortrace.agent.hang;

import static dev.shortrace.agent.hang.JdkInternals.reference;

import dev.shortrace.agent.hooks.Threads;
import java.lang.ref.Reference;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A {@code ReentrantLock} or a {@code ReentrantReadWriteLock}, as read from its fields while threads wait for it. Other
 * synchronizers are left out, because they have no owner or because another thread may release them.
 */
final class QueuedLock {
    private static final String LOCKS = "java.util.concurrent.locks.";

    /** More than any JVM has threads. It ends a walk that the queue's changes have led in a circle. */
    private static final int LONGEST_QUEUE = 1 << 24;

    private final Object synchronizer;
    private final long ownerId;

    /** By thread. Each call of {@code lock} or {@code await} makes a node of its own. */
    private final Map<Long, Object> nodes = new HashMap<>();

    /** For each queued reader, the writer nearest to the head of the queue if that one is ahead of it. */
    private final Map<Long, Long> writersAhead = new HashMap<>();

    private @Nullable List<ThreadSample> readers;

    QueuedLock(Object synchronizer) {
        this.synchronizer = synchronizer;
        ownerId = idOf(reference(synchronizer, "exclusiveOwnerThread"));
        Map<Long, Integer> readersFromTail = new HashMap<>();
        long firstWriter = ThreadSample.NOBODY;
        int firstWriterFromTail = 0;
        Object node = reference(synchronizer, "tail");
        for (int i = 0; node != null && i < LONGEST_QUEUE; i++, node = reference(node, "prev")) {
            long waiter = idOf(reference(node, "waiter"));
            nodes.put(waiter, node);
            if (isReader(node)) {
                readersFromTail.put(waiter, i);
            } else if (waiter != ThreadSample.NOBODY) {
                firstWriter = waiter;
                firstWriterFromTail = i;
            }
        }
        for (Map.Entry<Long, Integer> reader : readersFromTail.entrySet()) {
            if (reader.getValue() < firstWriterFromTail) {
                writersAhead.put(reader.getKey(), firstWriter);
            }
        }
    }

    /** The synchronizer of the lock for which, or in a condition of which, the thread is parked. */
    static @Nullable Object awaitedBy(Thread thread) {
        Object blocker = LockSupport.getBlocker(thread);
        Object synchronizer = isCondition(blocker) ? reference(blocker, "this$0") : blocker;
        String name = synchronizer == null ? "" : synchronizer.getClass().getName();
        return name.startsWith(LOCKS + "Reentrant") && name.endsWith("Sync") ? synchronizer : null;
    }

    static boolean isCondition(@Nullable Object blocker) {
        String name = blocker == null ? "" : blocker.getClass().getName();
        return name.startsWith(LOCKS) && name.endsWith("$ConditionObject");
    }

    /** An idle pool's threads wait in the condition of a lock that is free, and this tells them from the others. */
    static boolean mayBeHeld(Object synchronizer) {
        return reference(synchronizer, "exclusiveOwnerThread") != null
                || synchronizer.getClass().getName().contains("ReadWrite");
    }

    static boolean isReader(Object node) {
        return node.getClass().getName().endsWith("$SharedNode");
    }

    LockId id(LockId.Kind kind) {
        return LockId.of(kind, synchronizer);
    }

    /** The thread that holds it exclusively, or {@link ThreadSample#NOBODY}. */
    long ownerId() {
        return ownerId;
    }

    /** The thread's node in the queue of the lock or of its condition, or null if it no longer waits. */
    @Nullable
    Object nodeOf(ThreadSample waiter) {
        Object blocker = LockSupport.getBlocker(waiter.thread());
        if (!nodes.containsKey(waiter.id()) && isCondition(blocker) && isAwaitedBy(waiter)) {
            Object node = reference(blocker, "firstWaiter");
            for (int i = 0; node != null && i < LONGEST_QUEUE; i++, node = reference(node, "nextWaiter")) {
                nodes.putIfAbsent(idOf(reference(node, "waiter")), node);
            }
        }
        return nodes.get(waiter.id());
    }

    long writerAheadOf(ThreadSample reader) {
        return writersAhead.getOrDefault(reader.id(), ThreadSample.NOBODY);
    }

    /** Those of the threads that hold the read lock. Pass the same threads each time. */
    List<ThreadSample> readersAmong(Collection<ThreadSample> samples) {
        if (readers == null) {
            readers = samples.stream().filter(this::holdsReadLock).toList();
        }
        return readers;
    }

    /** The lock names its first reader, and counts the holds of each other one in a thread-local variable. */
    @SuppressWarnings("unchecked") // An entry of a thread's map is a weak reference to its variable.
    private boolean holdsReadLock(ThreadSample sample) {
        Object variable = reference(synchronizer, "readHolds");
        // An await gives up the read holds too, and leaves their count as it was.
        if (variable == null
                || (isAwaitedBy(sample) && !sample.waitsIn("lock") && !sample.waitsIn("lockInterruptibly"))) {
            return false;
        }
        if (idOf(reference(synchronizer, "firstReader")) == sample.id()) {
            return true;
        }
        Object table = reference(reference(sample.thread(), "threadLocals"), "table");
        for (Object entry : table instanceof Object[] entries ? entries : new Object[0]) {
            if (entry != null && ((Reference<Object>) entry).refersTo(variable)) {
                return JdkInternals.integer(reference(entry, "value"), "count") > 0;
            }
        }
        return false;
    }

    private boolean isAwaitedBy(ThreadSample sample) {
        return synchronizer.equals(awaitedBy(sample.thread()));
    }

    private static long idOf(@Nullable Object thread) {
        return thread instanceof Thread known ? Threads.id(known) : ThreadSample.NOBODY;
    }
}
