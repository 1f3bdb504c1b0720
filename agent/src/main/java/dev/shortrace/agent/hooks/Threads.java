package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import dev.shortrace.agent.jdk.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * What hooks know about threads for longer than a {@link RepeatFilter} lasts. It is in small tables indexed by thread id, where a
 * collision only makes a thread record more.
 */
public final class Threads {
    static final long INTERRUPTED = Unsafe.getUnsafe().objectFieldOffset(Thread.class, "interrupted");

    private static final Unsafe U = Unsafe.getUnsafe();
    private static final long ID = U.objectFieldOffset(Thread.class, "tid");
    private static final long LOADER = U.objectFieldOffset(Class.class, "classLoader");
    private static final @Nullable Class<?> CARRIER = JvmLayout.find("jdk.internal.misc.CarrierThread");
    private static final @Nullable Class<?> VIRTUAL = JvmLayout.find("java.lang.VirtualThread");
    private static final int SLOTS = 4096;
    private static final long MIX = 0x9E3779B97F4A7C15L;

    /** Hashes of a thread, a class that it has used, and the number of classes initialised by then. */
    private static final long[] USED = new long[4 * SLOTS];

    private static final long INITIALISED = U.objectFieldOffset(Threads.class, "initialised");
    private static final Threads COUNTS = new Threads();

    private static @Nullable ClassLoader agent;

    private volatile long initialised;

    private Threads() {}

    /** Threads whose class comes from this loader are the agent's own. */
    public static void setAgentLoader(ClassLoader loader) {
        agent = loader;
    }

    public static long id(Thread thread) {
        return U.getLong(thread, ID);
    }

    /** A carrier is current only between virtual threads, where it runs none of the program. */
    @ForceInline
    static boolean isUnwatched(Thread thread) {
        Class<?> type = thread.getClass();
        return type == CARRIER || loaderOf(type) == agent;
    }

    @ForceInline
    static @Nullable Object loaderOf(Class<?> type) {
        return U.getReference(type, LOADER);
    }

    static boolean isVirtual(Thread thread) {
        return thread.getClass() == VIRTUAL;
    }

    static boolean isInterrupted(Thread thread) {
        return U.getBoolean(thread, INTERRUPTED);
    }

    /** A virtual thread shares its status with its carrier. A subclass of any other may do more than set its own. */
    static void restoreInterrupt(Thread thread) {
        if (isVirtual(thread)) {
            thread.interrupt();
        } else {
            U.putBooleanVolatile(thread, INTERRUPTED, true);
        }
    }

    static void reportInitialised(int type) {
        Events.add(Kind.INITIALISED, null, 0, type);
        U.getAndAddLong(COUNTS, INITIALISED, 1);
    }

    @DontInline
    static void reportUse(int type) {
        long user = (id(Thread.currentThread()) << 32 | (type & 0xFFFFFFFFL)) * MIX;
        int slot = (int) (user >>> 40) & (USED.length - 1);
        long use = user + COUNTS.initialised;
        if (USED[slot] != use) {
            Events.add(Kind.USE, null, 0, type);
            USED[slot] = use;
        }
    }

    /** Waits up to 10 ms, and leaves the thread's interrupt status and parking permit as they were. */
    @SuppressWarnings({"WaitNotInLoop", "ThreadPriorityCheck"}) // The caller looks at the ring again.
    @DontInline
    static void pause(Thread thread, Object monitor) {
        if (isVirtual(thread)) {
            // This parks the carrier. A virtual thread must not unmount at an arbitrary place in the JDK.
            U.park(false, 1_000_000);
            return;
        }
        boolean interrupted = isInterrupted(thread);
        try {
            if (interrupted) {
                Thread.yield();
            } else {
                synchronized (monitor) {
                    monitor.wait(10);
                }
            }
        } catch (InterruptedException e) {
            restoreInterrupt(thread);
        }
    }
}
