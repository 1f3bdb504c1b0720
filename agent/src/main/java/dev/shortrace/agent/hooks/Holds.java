package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The hooks that hold a thread just after a suspected write, to give another thread the time to arrive. Only own code has
 * them, and only with the option {@code confirm}. The JDK never calls them, so they may call the {@link Policy}.
 */
public final class Holds {
    /** The results of {@link Policy#arrive} that are no time to hold for. */
    public static final int IGNORE = -1;

    public static final int ONLY_TELL = 0;

    private static final Object SLEEPERS = new Object();

    /** Null until a site is suspected. */
    private static volatile @Nullable Policy policy;

    private Holds() {}

    /** Decides where and for how long threads are held. The program's threads call it. */
    public interface Policy {
        /** Returns the milliseconds to hold the thread for after its access, or one of the two constants. */
        int arrive(int site, boolean mayWrite);

        boolean keepsHolding(int site);

        void resumed(int site, int allowedMillis, long heldNanos);
    }

    public static void setPolicy(@Nullable Policy value) {
        policy = value;
    }

    @Hook
    @ForceInline
    public static void beforeRead(int site) {
        if (Ring.on && policy != null) {
            arrive(site, false);
        }
    }

    /** Before what may be a write. The result goes to {@link #afterWrite}. */
    @Hook
    @ForceInline
    public static int beforeWrite(int site) {
        return Ring.on && policy != null ? arrive(site, true) : IGNORE;
    }

    @Hook
    @ForceInline
    public static void afterWrite(int millis, int site) {
        if (millis > ONLY_TELL) {
            hold(millis, site);
        }
    }

    @DontInline
    private static int arrive(int site, boolean mayWrite) {
        Policy current = policy;
        int millis = current == null ? IGNORE : current.arrive(site, mayWrite);
        if (millis != IGNORE) {
            Events.add(Kind.ARRIVE, new Throwable(), site, 0);
        }
        return millis;
    }

    @DontInline
    private static void hold(int millis, int site) {
        Policy current = policy;
        if (current == null) {
            return;
        }
        Thread thread = Thread.currentThread();
        long began = System.nanoTime();
        try {
            Events.add(Kind.HOLD, null, site, 0);
            while (Ring.on && current.keepsHolding(site) && !Threads.isInterrupted(thread)) {
                long left = millis - (System.nanoTime() - began) / 1_000_000;
                if (left <= 0) {
                    break;
                }
                sleep(thread, Math.min(left, 5));
            }
        } finally {
            Events.add(Kind.RESUME, null, site, 0);
            current.resumed(site, millis, System.nanoTime() - began);
        }
    }

    /** It leaves the thread's interrupt status and parking permit as they were, and a carrier free. */
    @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
    private static void sleep(Thread thread, long millis) {
        try {
            if (Threads.isVirtual(thread)) {
                Thread.sleep(millis);
            } else {
                synchronized (SLEEPERS) {
                    SLEEPERS.wait(millis);
                }
            }
        } catch (InterruptedException e) {
            Threads.restoreInterrupt(thread);
        }
    }
}
