package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.Unsafe;
import org.jspecify.annotations.Nullable;

/** Where a thread was started. Starts are kept between bursts too, on a bounded stack that the recorder empties. */
public final class ThreadStart {
    private static final Unsafe U = Unsafe.getUnsafe();
    private static final long NEXT = U.objectFieldOffset(ThreadStart.class, "next");
    private static final int MOST = 16_384;

    /** A service may start a virtual thread for each request, and a stack trace takes microseconds. */
    private static final int MOST_VIRTUAL_BETWEEN_BURSTS = 16;

    private static final ThreadStart TOP = new ThreadStart(Thread.currentThread(), new Throwable());

    public final Thread thread;
    public final Throwable stack;
    private volatile @Nullable ThreadStart next;
    private int depth;

    private ThreadStart(Thread thread, Throwable stack) {
        this.thread = thread;
        this.stack = stack;
    }

    /** Takes all the starts so far, the latest first. */
    public static @Nullable ThreadStart takeAll() {
        return TOP.next == null ? null : (ThreadStart) U.getAndSetReference(TOP, NEXT, null);
    }

    public @Nullable ThreadStart next() {
        return next;
    }

    static void push(Thread thread) {
        ThreadStart top = TOP.next;
        int most = Ring.on || !Threads.isVirtual(thread) ? MOST : MOST_VIRTUAL_BETWEEN_BURSTS;
        if (top != null && top.depth >= most) {
            return;
        }
        ThreadStart start = new ThreadStart(thread, new Throwable());
        do {
            top = TOP.next;
            start.next = top;
            start.depth = top == null ? 1 : top.depth + 1;
        } while (!U.compareAndSetReference(TOP, NEXT, top, start));
    }
}
