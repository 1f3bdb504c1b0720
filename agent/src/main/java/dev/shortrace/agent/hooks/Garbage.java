package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.Unsafe;
import java.lang.ref.WeakReference;

/**
 * Keeps the ring from filling the heap. It holds the targets of its events, and a few events may hold gigabytes of
 * garbage. How much cannot be measured, but it is no more than the program allocates between two collections if the
 * recorder has to catch up after each.
 */
final class Garbage {
    private static final Unsafe U = Unsafe.getUnsafe();
    private static final long WITNESS = U.objectFieldOffset(Garbage.class, "witness");
    private static final Garbage INSTANCE = new Garbage();

    /** Clear if there has been a collection since the last look. */
    private volatile WeakReference<Object> witness = new WeakReference<>(new Object());

    private Garbage() {}

    /** A collection takes every {@link Memo}, so it is enough to look whenever one is made. */
    static void look() {
        WeakReference<Object> last = INSTANCE.witness;
        if (last.refersTo(null)
                && U.compareAndSetReference(INSTANCE, WITNESS, last, new WeakReference<>(new Object()))) {
            Ring.catchUp();
        }
    }
}
