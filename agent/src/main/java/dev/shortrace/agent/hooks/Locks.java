package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.ForceInline;
import org.jspecify.annotations.Nullable;

/** The hooks for locks. A release is recorded before it happens and an acquire after. */
public final class Locks {
    private Locks() {}

    @Hook
    @ForceInline
    public static void lock(Object monitor) {
        if (Ring.on) {
            Events.monitor(Kind.LOCK, monitor);
        }
    }

    @Hook
    @ForceInline
    public static void lockTraced(Object monitor, int site) {
        if (Ring.on) {
            Pinning.enterSection(Kind.LOCK, monitor, site);
        }
    }

    @Hook
    @ForceInline
    public static void unlock(Object monitor) {
        if (Ring.on) {
            Events.monitor(Kind.UNLOCK, monitor);
        }
    }

    @Hook
    @ForceInline
    public static void unlockTraced(Object monitor) {
        if (Ring.on) {
            Pinning.exitMonitor(monitor);
        }
    }

    @Hook
    @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
    public static void waitOn(Object monitor) throws InterruptedException {
        boolean held = beforeWait(monitor);
        try {
            monitor.wait();
        } finally {
            afterWait(monitor, held);
        }
    }

    @Hook
    @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
    public static void waitMillis(Object monitor, long millis) throws InterruptedException {
        boolean held = beforeWait(monitor);
        try {
            monitor.wait(millis);
        } finally {
            afterWait(monitor, held);
        }
    }

    @Hook
    @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
    public static void waitNanos(Object monitor, long millis, int nanos) throws InterruptedException {
        boolean held = beforeWait(monitor);
        try {
            monitor.wait(millis, nanos);
        } finally {
            afterWait(monitor, held);
        }
    }

    /** The JDK's locks name their owner just after they are taken, and clear it just before they are freed. */
    @Hook
    @ForceInline
    public static void setOwner(Object synchronizer, @Nullable Thread owner) {
        if (Ring.on) {
            WatchedLocks.report(owner == null ? Kind.CLEAR_OWNER : Kind.SET_OWNER, synchronizer, 0);
        }
    }

    /** The result is negative if the lock was not taken. */
    @Hook
    @ForceInline
    public static void readLock(int result, Object synchronizer) {
        if (Ring.on) {
            WatchedLocks.report(Kind.READ_LOCK, synchronizer, result < 0 ? 0 : 1);
        }
    }

    @Hook
    @ForceInline
    public static void triedReadLock(boolean taken, Object synchronizer) {
        readLock(taken ? 1 : -1, synchronizer);
    }

    @Hook
    @ForceInline
    public static void readUnlock(Object synchronizer) {
        if (Ring.on) {
            WatchedLocks.report(Kind.READ_UNLOCK, synchronizer, 0);
        }
    }

    /** Before own code takes the lock, under {@code sync=own}. */
    @Hook
    public static void willLock(@Nullable Object lock) {
        WatchedLocks.watch(lock);
    }

    @Hook
    @ForceInline
    public static void trying(Object lock) {
        if (Ring.on) {
            WatchedLocks.reportLock(Kind.TRY_LOCK, lock);
        }
    }

    @Hook
    @ForceInline
    public static void claim(Object lock, int site) {
        if (Ring.on) {
            WatchedLocks.claim(lock, site);
        }
    }

    @Hook
    @ForceInline
    public static void leave(int site) {
        if (Ring.on) {
            Events.add(Kind.LEAVE, null, site, 0);
        }
    }

    @Hook
    @ForceInline
    public static void observe(Object lock) {
        if (Ring.on) {
            WatchedLocks.reportLock(Kind.OBSERVE, lock);
        }
    }

    @Hook
    @ForceInline
    public static void tried(boolean taken, Object lock) {
        if (Ring.on && !taken) {
            WatchedLocks.reportLock(Kind.OBSERVE, lock);
        }
    }

    private static boolean beforeWait(Object monitor) {
        boolean held = monitor != null && Thread.holdsLock(monitor);
        if (Ring.on && held) {
            Events.add(Kind.WAIT, monitor, 0, 0);
        }
        return held;
    }

    private static void afterWait(Object monitor, boolean held) {
        if (Ring.on && held) {
            Events.add(Kind.WAKE, monitor, 0, 0);
        }
    }
}
