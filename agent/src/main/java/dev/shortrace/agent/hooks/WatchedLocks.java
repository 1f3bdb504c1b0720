package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.Unsafe;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock.ReadLock;
import java.util.concurrent.locks.ReentrantReadWriteLock.WriteLock;
import org.jspecify.annotations.Nullable;

/**
 * Records the events of the JDK's reentrant locks, each under its synchronizer. Under {@code sync=own} it leaves out the
 * locks that own code has never taken. It knows those by hash, and a collision only records a lock too many.
 */
public final class WatchedLocks {
    private static final Unsafe U = Unsafe.getUnsafe();
    private static final long REENTRANT = U.objectFieldOffset(ReentrantLock.class, "sync");
    private static final long WRITE = U.objectFieldOffset(WriteLock.class, "sync");
    private static final long READ = U.objectFieldOffset(ReadLock.class, "sync");
    private static final int HASHES = 1 << 16;

    /** Empty while all locks are watched. */
    private static boolean[] watched = new boolean[0];

    private WatchedLocks() {}

    public static void watchOnlyOwn() {
        watched = new boolean[HASHES];
    }

    /** The synchronizer of one of the JDK's reentrant locks, or null for any other object. */
    public static @Nullable Object synchronizerOf(@Nullable Object lock) {
        if (lock instanceof ReentrantLock) {
            return U.getReference(lock, REENTRANT);
        } else if (lock instanceof WriteLock) {
            return U.getReference(lock, WRITE);
        }
        return lock instanceof ReadLock ? U.getReference(lock, READ) : null;
    }

    static void watch(@Nullable Object lock) {
        int at = System.identityHashCode(synchronizerOf(lock)) & (HASHES - 1);
        if (at < watched.length && !watched[at]) {
            watched[at] = true;
        }
    }

    @DontInline
    static void claim(Object lock, int site) {
        Object synchronizer = synchronizerOf(lock);
        if (synchronizer != null) {
            Pinning.enterSection(Kind.CLAIM, synchronizer, site);
        } else {
            // Another kind of lock runs code of its own.
            Pinning.reportUntraced();
        }
    }

    @DontInline
    static void reportLock(Kind kind, Object lock) {
        Object synchronizer = synchronizerOf(lock);
        if (synchronizer != null) {
            report(kind, synchronizer, 0);
        }
    }

    @DontInline
    static void report(Kind kind, Object synchronizer, long argument) {
        if (watched.length == 0 || watched[System.identityHashCode(synchronizer) & (HASHES - 1)]) {
            Events.add(kind, synchronizer, 0, argument);
        }
    }
}
