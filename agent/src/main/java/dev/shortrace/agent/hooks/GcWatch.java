package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.Unsafe;
import java.lang.ref.WeakReference;

/**
 * Keeps the ring from filling the heap. It holds the targets of its events, and a few events may hold gigabytes of
 * garbage. How much cannot be measured, but it is no more than the program allocates between two collections if the
 * recorder has to catch up after each.
 */
final class GcWatch {
    private static final Unsafe U = Unsafe.getUnsafe();
    private static final long WITNESS = U.objectFieldOffset(GcWatch.class, "witness");
    private static final GcWatch INSTANCE = new GcWatch();

    /** Clear if there has been a collection since the last look. */
    private volatile WeakReference<Object> witness = new WeakReference<>(new Object());

    private GcWatch() {}

    /** A collection takes every {@link RepeatFilter}, so it is enough to look whenever one is made. */
    static void check() {
        WeakReference<Object> last = INSTANCE.witness;
        if (last.refersTo(null)
                && U.compareAndSetReference(INSTANCE, WITNESS, last, new WeakReference<>(new Object()))) {
            Ring.catchUp();
        }
    }
}
