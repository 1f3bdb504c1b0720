package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * Records accesses to instance fields, but for the reads that can show nothing new, which are most. A read is left out
 * if the latest recorded access to its variable is by the same thread, in the same <em>epoch</em>: with no lock taken and
 * nothing released since. The tables only say where to look. The ring itself has the last word on identity.
 */
final class Repeats {
    private static final int THREADS = 1024;

    /** A cache line for each. */
    private static final int STRIDE = 8;

    /** The position of the latest access to each hash of a variable. */
    private static final int[] LATEST = new int[1 << 13];

    /** For each hash of a thread, its id in the high half, and the position at which its epoch began. */
    private static final long[] EPOCHS = new long[THREADS * STRIDE];

    private Repeats() {}

    @DontInline
    static void read(Object target, int field, int site) {
        Thread thread = Thread.currentThread();
        if (Threads.isUnwatched(thread)) {
            return;
        }
        int hash = System.identityHashCode(target);
        int index = index(hash, field);
        int latest = LATEST[index];
        long id = Threads.id(thread);
        long epoch = EPOCHS[slot(id)];
        if ((int) (epoch >>> 32) != (int) id) {
            endEpoch(thread, Ring.tail() - 1);
        } else if (latest - (int) epoch > 0 && Ring.holds(latest, thread, target, field)) {
            return;
        }
        // Set first, so that it can displace only a write that is already in the ring. If it is wrong, it is a miss.
        LATEST[index] = (int) Ring.tail();
        Ring.add(thread, Kind.READ, target, hash, site, field);
    }

    @DontInline
    static void write(@Nullable Object target, int field, int site) {
        Thread thread = Thread.currentThread();
        if (!Threads.isUnwatched(thread)) {
            int hash = System.identityHashCode(target);
            LATEST[index(hash, field)] = (int) Ring.add(thread, Kind.WRITE, target, hash, site, field);
        }
    }

    static void endEpoch(Thread thread, long position) {
        long id = Threads.id(thread);
        EPOCHS[slot(id)] = id << 32 | (position & 0xFFFFFFFFL);
    }

    private static int index(int hash, int field) {
        return (hash + field) & (LATEST.length - 1);
    }

    private static int slot(long id) {
        return ((int) id & (THREADS - 1)) * STRIDE;
    }
}
