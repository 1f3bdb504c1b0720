package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import dev.shortrace.agent.jdk.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Puts the hooks' events into the ring, but for the reads and acquires that can show nothing new, which are most.
 *
 * <p>A writer changes its variable's <em>version</em> after it has recorded the write and before it makes it. A reader
 * looks at the version after it has read and before it records. If the version is the one that its {@link RepeatFilter} has, then
 * any write that it saw is in the trace before its earlier access, which stands for this one. Releases and acquires work
 * alike. Variables share versions by hash, and a collision only makes a thread record more.
 */
final class Events {
    private static final Unsafe U = Unsafe.getUnsafe();
    private static final long FIRST_INT = JvmLayout.arrayBase("INT");
    private static final int VERSIONS = 1 << 16;

    /** The position of a variable's latest write. Those of one object lie together, as one thread tends to use them. */
    private static final int[] WRITTEN = new int[VERSIONS];

    /** The count of an object's releases. */
    private static final int[] RELEASED = new int[VERSIONS];

    private static final String LOCKS = "java.util.concurrent.locks.";
    private static final @Nullable Class<?> LOCK_STATE = JvmLayout.find(LOCKS + "ReentrantLock$Sync");
    private static final @Nullable Class<?> READ_WRITE_STATE = JvmLayout.find(LOCKS + "ReentrantReadWriteLock$Sync");

    private Events() {}

    /** For the kinds that no method below is for. */
    @DontInline
    static void add(Kind kind, @Nullable Object target, int site, long argument) {
        Thread thread = Thread.currentThread();
        RepeatFilter filter = RepeatFilter.of(thread);
        if (filter != null && kind.mayRelease()) {
            filter.endEpoch();
        }
        if (filter != null || !Threads.isUnwatched(thread)) {
            Ring.add(thread, kind, target, System.identityHashCode(target), site, argument);
        }
    }

    /** Untraced code takes or releases a monitor. */
    @DontInline
    static void monitor(Kind kind, Object monitor) {
        if (!Housekeeping.isQuiet(Thread.currentThread())) {
            add(kind, monitor, 0, 0);
        }
    }

    /** The key is the number of a field or the index of an element. */
    @DontInline
    static void read(Kind kind, Object target, int key, int site) {
        if (!Sampling.skipsAccess(site, kind == Kind.READ_ELEMENT ? Sampling.NO_FIELD : key)) {
            recordRead(kind, target, key, site);
        }
    }

    /** A null target is about to throw. */
    @DontInline
    static void write(Kind kind, @Nullable Object target, int field, int site) {
        if (!Sampling.skipsAccess(site, field)) {
            recordWrite(kind, target, field, site);
        }
    }

    @DontInline
    private static void recordRead(Kind kind, Object target, int key, int site) {
        Thread thread = Thread.currentThread();
        RepeatFilter filter = RepeatFilter.of(thread);
        int hash = hashOfVariable(kind, target);
        U.loadFence();
        int version = WRITTEN[slot(hash, key)];
        if (filter == null ? !Threads.isUnwatched(thread) : !filter.hasAccessed(target, hash, key, version)) {
            Ring.add(thread, kind, target, hash, site, key);
            if (filter != null) {
                filter.access(target, hash, key, version);
            }
        }
    }

    /** For a write that {@link Sampling} has let through. */
    @DontInline
    static void recordWrite(Kind kind, @Nullable Object target, int key, int site) {
        Thread thread = Thread.currentThread();
        RepeatFilter filter = RepeatFilter.of(thread);
        if (target == null || (filter == null && Threads.isUnwatched(thread))) {
            return;
        }
        int hash = hashOfVariable(kind, target);
        int version = (int) Ring.add(thread, kind, target, hash, site, key);
        WRITTEN[slot(hash, key)] = version;
        U.storeFence();
        if (filter != null) {
            filter.access(target, hash, key, version);
        }
    }

    /** Both arrays hold their ranges. */
    @DontInline
    static void copy(Object source, int from, Object target, int to, int length, int site) {
        range(Kind.READ_RANGE, source, from, length, site);
        range(Kind.WRITE_RANGE, target, to, length, site);
    }

    /** The array, or the direct buffer, holds the range. An empty one is no access. */
    @DontInline
    static void range(Kind kind, Object array, int from, int length, int site) {
        Thread thread = Thread.currentThread();
        if (length <= 0
                || Sampling.skipsAccess(site, Sampling.NO_FIELD)
                || (RepeatFilter.of(thread) == null && Threads.isUnwatched(thread))) {
            return;
        }
        int hash = System.identityHashCode(array);
        int version = (int) Ring.add(thread, kind, array, hash, site, (long) from << 32 | length);
        if (kind == Kind.WRITE_RANGE) {
            for (int i = 0; i < length && i < Kind.LONGEST_RANGE; i++) {
                WRITTEN[slot(hash, from + i)] = version;
            }
            U.storeFence();
        }
    }

    /** An acquire or a release: of a volatile field by its number, or else by a key. With no target, that is an address. */
    @DontInline
    static void signal(Kind kind, @Nullable Object target, int field, long key) {
        Thread thread = Thread.currentThread();
        if (Housekeeping.isQuiet(thread) && !kind.isOwnSync()) {
            return;
        } else if (target == null) {
            add(kind, null, field, key);
            return;
        }
        RepeatFilter filter = RepeatFilter.of(thread);
        if (isLockState(target) || (filter == null && Threads.isUnwatched(thread))) {
            return;
        }
        if (!kind.mayRelease()) {
            acquire(thread, filter, kind, target, field, key);
        } else {
            release(thread, filter, kind, target, field, key);
        }
    }

    @ForceInline
    private static void acquire(
            Thread thread, @Nullable RepeatFilter filter, Kind kind, Object target, int field, long key) {
        int hash = System.identityHashCode(target);
        long both = field == 0 ? 2 * key + 1 : 2L * field;
        U.loadFence();
        int version = RELEASED[slot(target, hash)];
        RepeatFilter usable = both == (int) both ? filter : null;
        if (usable == null || !usable.hasAcquired(target, hash, (int) both, version)) {
            Ring.add(thread, kind, target, hash, field, key);
            if (usable != null) {
                usable.acquire(target, hash, (int) both, version);
            }
        }
    }

    @ForceInline
    private static void release(
            Thread thread, @Nullable RepeatFilter filter, Kind kind, Object target, int field, long key) {
        int hash = System.identityHashCode(target);
        Ring.add(thread, kind, target, hash, field, key);
        int version = U.getAndAddInt(RELEASED, FIRST_INT + 4L * slot(target, hash), 1);
        if (filter != null) {
            filter.endEpoch();
            filter.release(target, hash, version);
        }
    }

    /** A static field has several targets, since an instruction may name any subclass of its class. */
    @ForceInline
    private static int hashOfVariable(Kind kind, Object target) {
        return kind == Kind.READ_STATIC || kind == Kind.WRITE_STATIC ? 0 : System.identityHashCode(target);
    }

    @ForceInline
    private static int slot(int hash, int key) {
        return ((hash << 4) + key) & (VERSIONS - 1);
    }

    /** For the same reason, all classes share a count. */
    @ForceInline
    private static int slot(Object target, int hash) {
        return target instanceof Class ? 0 : hash & (VERSIONS - 1);
    }

    /** The state of a lock that is recorded as a lock orders nothing. */
    @ForceInline
    private static boolean isLockState(Object target) {
        return (LOCK_STATE != null && LOCK_STATE.isInstance(target))
                || (READ_WRITE_STATE != null && READ_WRITE_STATE.isInstance(target));
    }
}
