package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import dev.shortrace.agent.jdk.Unsafe;

/**
 * Which threads may be reading optimistically, as a {@code StampedLock} lets them. It is kept between bursts too, since
 * one may begin in the middle. Threads share places by id, and a collision only makes more reads count as optimistic.
 */
public final class OptimisticReaders {
    private static final Unsafe U = Unsafe.getUnsafe();
    private static final long FIRST_INT = JvmLayout.arrayBase("INT");
    private static final int THREADS = 1024;

    /** A cache line for each. */
    private static final int STRIDE = 16;

    /** The methods that the threads are in, of those that both start and validate an optimistic read. */
    private static final int[] DEPTHS = new int[THREADS * STRIDE];

    /** Threads that have ever started an optimistic read in another kind of method. */
    private static final boolean[] OPEN_READS = new boolean[THREADS];

    /** Few programs have any, which spares the others a look at each access. */
    private static boolean any;

    private OptimisticReaders() {}

    /** Whether the thread may be inside an optimistic read whose start was not recorded, and whose end will be. */
    public static boolean mayHaveOpenRead(Thread thread) {
        return OPEN_READS[slot(thread)];
    }

    static void markOpenRead() {
        int slot = slot(Thread.currentThread());
        if (!OPEN_READS[slot]) {
            OPEN_READS[slot] = true;
        }
    }

    /** Pass 1 on entry to a method, and -1 on exit. */
    @DontInline
    static void count(int step) {
        if (!any) {
            any = true;
        }
        Thread thread = Thread.currentThread();
        U.getAndAddInt(DEPTHS, FIRST_INT + 4L * STRIDE * slot(thread), step);
        RepeatFilter filter = Ring.on ? RepeatFilter.of(thread) : null;
        if (filter != null) {
            filter.endEpoch();
        }
    }

    @ForceInline
    static boolean isInside(Thread thread) {
        return any && DEPTHS[STRIDE * slot(thread)] > 0;
    }

    @ForceInline
    private static int slot(Thread thread) {
        return (int) Threads.id(thread) & (THREADS - 1);
    }
}
