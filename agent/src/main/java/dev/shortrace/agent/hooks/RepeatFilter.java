package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What one thread has recorded lately, so that it need not repeat itself. Only that thread uses it. {@code ThreadLocal}
 * is not safe to touch from inside the JDK, so filters are found by thread id, and a thread that has none records more.
 * They hold objects, and so last only until the next collection or {@link #dropAll}.
 */
public final class RepeatFilter {
    private static final int ACCESSES = 256;
    private static final int ACQUIRES = 128;

    /** A version, then three keys. */
    private static final int ACQUIRE_INTS = 4;

    private static final @Nullable Held[] FILTERS = new Held[1024];

    /** How often other threads must ask for a filter's place before one takes it. */
    private static final int REQUESTS_BEFORE_EVICTION = 64;

    private final Thread thread;
    private int asked;

    /** Counts the thread's releases. Accesses with none between them have the same races. */
    private long epoch;

    /** Each access is its object; then its key and its variable's version; then its epoch. */
    private final @Nullable Object[] accessed = new Object[ACCESSES];

    private final long[] accesses = new long[2 * ACCESSES];

    private final @Nullable Object[] acquired = new Object[ACQUIRES];
    private final int[] acquires = new int[ACQUIRE_INTS * ACQUIRES];

    /** See {@link Labels#sendPostponed}. The latest few objects, the fields that held them, and how many there were. */
    final @Nullable Object[] postponed = new Object[4];

    final int[] postponedFields = new int[postponed.length];
    int postponements;

    /** A filter in its place. */
    private static final class Held extends WeakReference<RepeatFilter> {
        Held(RepeatFilter filter) {
            super(filter);
        }
    }

    private RepeatFilter(Thread thread) {
        this.thread = thread;
    }

    public static void dropAll() {
        Arrays.fill(FILTERS, null);
    }

    /** The current thread's filter. Only a watched thread has one. */
    @ForceInline
    static @Nullable RepeatFilter of(Thread current) {
        int slot = (int) Threads.id(current) & (FILTERS.length - 1);
        Held held = FILTERS[slot];
        RepeatFilter filter = held == null ? null : held.get();
        return filter != null && filter.thread == current ? filter : create(current, slot, filter);
    }

    @DontInline
    private static @Nullable RepeatFilter create(Thread current, int slot, @Nullable RepeatFilter other) {
        if (Threads.isUnwatched(current) || (other != null && ++other.asked < REQUESTS_BEFORE_EVICTION)) {
            return null;
        }
        try {
            GcWatch.check();
            RepeatFilter filter = new RepeatFilter(current);
            FILTERS[slot] = new Held(filter);
            return filter;
        } catch (OutOfMemoryError full) {
            return null;
        }
    }

    void endEpoch() {
        epoch++;
    }

    @ForceInline
    boolean hasAccessed(Object target, int hash, int key, int version) {
        int at = (hash + key) & (ACCESSES - 1);
        return accesses[2 * at + 1] == epoch && accesses[2 * at] == pair(key, version) && accessed[at] == target;
    }

    @ForceInline
    void access(Object target, int hash, int key, int version) {
        int at = (hash + key) & (ACCESSES - 1);
        accessed[at] = target;
        accesses[2 * at] = pair(key, version);
        accesses[2 * at + 1] = epoch;
    }

    /** The key is not 0. */
    @ForceInline
    boolean hasAcquired(Object target, int hash, int key, int version) {
        int at = ACQUIRE_INTS * (hash & (ACQUIRES - 1));
        return isAt(target, hash, version)
                && (acquires[at + 1] == key || acquires[at + 2] == key || acquires[at + 3] == key);
    }

    @ForceInline
    void acquire(Object target, int hash, int key, int version) {
        boolean same = isAt(target, hash, version);
        int at = ACQUIRE_INTS * (hash & (ACQUIRES - 1));
        acquired[hash & (ACQUIRES - 1)] = target;
        acquires[at] = version;
        acquires[at + 3] = same ? acquires[at + 2] : 0;
        acquires[at + 2] = same ? acquires[at + 1] : 0;
        acquires[at + 1] = key;
    }

    /** The thread's own release, which it need not acquire, has moved an object on from this version. */
    @ForceInline
    void release(Object target, int hash, int version) {
        if (isAt(target, hash, version)) {
            acquires[ACQUIRE_INTS * (hash & (ACQUIRES - 1))] = version + 1;
        }
    }

    @ForceInline
    private boolean isAt(Object target, int hash, int version) {
        int slot = hash & (ACQUIRES - 1);
        return acquired[slot] == target && acquires[ACQUIRE_INTS * slot] == version;
    }

    @ForceInline
    private static long pair(int key, int version) {
        return (long) key << 32 | (version & 0xFFFFFFFFL);
    }
}
