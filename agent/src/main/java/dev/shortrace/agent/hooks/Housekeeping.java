package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import dev.shortrace.agent.jdk.Unsafe;

/**
 * The hooks around class loading, linking and the agent's own rewriting. These order nothing of the program's, so a
 * thread is <em>quiet</em> there: its monitors and signals are left out. That ends if it comes to traced code, and the
 * recorder then makes up for the acquires that it has missed.
 */
public final class Housekeeping {
    private static final Unsafe U = Unsafe.getUnsafe();
    private static final long FIRST_LONG = JvmLayout.arrayBase("LONG");
    private static final int SLOTS = 4096;
    private static final int DEPTH_BITS = 16;
    private static final long DEPTH_MASK = (1 << DEPTH_BITS) - 1;

    /** A quiet thread's id, then the number of regions that it is in. A thread whose place is taken is not quiet. */
    private static final long[] QUIET = new long[SLOTS];

    private Housekeeping() {}

    @Hook
    @ForceInline
    public static void enterHousekeeping() {
        if (Ring.on) {
            enter(Kind.HOUSEKEEPING);
        }
    }

    @Hook
    public static void exitHousekeeping() {
        exit(Kind.HOUSEKEEPING);
    }

    /** While the agent rewrites a class, for which it may call the program's class loader. */
    public static void enterAgent() {
        if (Ring.on) {
            enter(Kind.AGENT);
        }
    }

    public static void exitAgent() {
        exit(Kind.AGENT);
    }

    @ForceInline
    static boolean isQuiet(Thread thread) {
        long id = Threads.id(thread);
        return id != 0 && QUIET[slot(id)] >>> DEPTH_BITS == id;
    }

    /** The current thread is in traced code. */
    @ForceInline
    static void endQuiet(Thread thread) {
        if (isQuiet(thread)) {
            QUIET[slot(Threads.id(thread))] = 0;
            Events.add(Kind.TRACED_IN_REGION, null, 0, 0);
        }
    }

    @DontInline
    private static void enter(long region) {
        Events.add(Kind.ENTER_REGION, null, 0, region);
        Thread thread = Thread.currentThread();
        long id = Threads.id(thread);
        if (isQuiet(thread)) {
            QUIET[slot(id)]++;
        } else if (id != 0 && U.compareAndSetLong(QUIET, FIRST_LONG + 8L * slot(id), 0, id << DEPTH_BITS | 1)) {
            Pinning.forgetSections(id);
        }
    }

    /** This runs between bursts too, or the thread would stay quiet. */
    @DontInline
    private static void exit(long region) {
        Thread thread = Thread.currentThread();
        if (isQuiet(thread)) {
            int slot = slot(Threads.id(thread));
            QUIET[slot] = (QUIET[slot] & DEPTH_MASK) == 1 ? 0 : QUIET[slot] - 1;
        }
        if (Ring.on) {
            Events.add(Kind.EXIT_REGION, null, 0, region);
        }
    }

    @ForceInline
    private static int slot(long threadId) {
        return (int) threadId & (SLOTS - 1);
    }
}
