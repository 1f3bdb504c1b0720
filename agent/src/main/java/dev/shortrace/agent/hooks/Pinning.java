package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The hooks that tell the recorder when a critical section may run code that it cannot see, which pins the section in
 * its place. They say nothing while the thread is known to have no section left to pin.
 */
public final class Pinning {
    /** The site of an object that the JDK is given. It may call {@code toString}, {@code equals} and the like on it. */
    public static final int ARGUMENT = 0;

    private static final int SLOTS = 4096;
    private static final int COUNT_BITS = 16;
    private static final long COUNT_MASK = (1 << COUNT_BITS) - 1;

    /** The count of a thread that has taken a {@code Lock}, whose release the hooks cannot match with it. */
    private static final long UNKNOWN = COUNT_MASK;

    /**
     * A thread's id, then the number of its sections that are not pinned yet. Threads share places, and one that finds
     * another's id there takes its count to be unknown.
     */
    private static final long[] MOVABLE = new long[SLOTS];

    private Pinning() {}

    /** Before code whose accesses are not recorded. */
    @Hook
    @ForceInline
    public static void untraced() {
        if (Ring.on) {
            reportUntraced();
        }
    }

    /** Before a call whose target depends on the class of its receiver. The site names the method. */
    @Hook
    @ForceInline
    public static void dispatch(@Nullable Object receiver, int site) {
        if (Ring.on) {
            reportClass(receiver, site);
        }
    }

    /** Before a call that gives the argument to the JDK if the receiver is of the JDK, or is null. */
    @Hook
    @ForceInline
    public static void argument(@Nullable Object receiver, @Nullable Object argument) {
        if (Ring.on) {
            reportArgument(receiver, argument);
        }
    }

    /** As {@link #argument}, for the new array that holds a call's variable arguments. */
    @Hook
    @ForceInline
    public static void arguments(@Nullable Object array) {
        if (Ring.on) {
            reportArguments(array);
        }
    }

    @DontInline
    static void enterSection(Kind kind, Object lock, int site) {
        Housekeeping.endQuiet(Thread.currentThread());
        long id = Threads.id(Thread.currentThread());
        long count = count(id);
        set(id, kind == Kind.LOCK && count != UNKNOWN ? count + 1 : UNKNOWN);
        Events.add(kind, lock, site, 0);
    }

    /** Monitors are released in the reverse order of their taking, so this one is movable if any is. */
    @DontInline
    static void exitMonitor(Object monitor) {
        long id = Threads.id(Thread.currentThread());
        long count = count(id);
        if (count != 0 && count != UNKNOWN) {
            set(id, count - 1);
        }
        Events.add(Kind.UNLOCK, monitor, 0, 0);
    }

    @DontInline
    static void reportUntraced() {
        pinSections();
    }

    @ForceInline
    static void pinSections() {
        if (count(Threads.id(Thread.currentThread())) != 0) {
            pin(Thread.currentThread());
        }
    }

    /** Sends the thread's next hook of this class down its slow path. */
    static void forgetSections(long threadId) {
        set(threadId, UNKNOWN);
    }

    /** Only the recorder knows what the class's method does. Once between two releases is enough to ask it. */
    @DontInline
    static void reportClass(@Nullable Object object, int site) {
        Thread thread = Thread.currentThread();
        if (object == null || count(Threads.id(thread)) == 0) {
            return;
        }
        Housekeeping.endQuiet(thread);
        Class<?> type = object.getClass();
        int hash = System.identityHashCode(type);
        RepeatFilter filter = RepeatFilter.of(thread);
        if (filter == null || !filter.hasAccessed(type, hash, ~site, 0)) {
            Events.add(Kind.DISPATCH, type, site, 0);
            if (filter != null) {
                filter.access(type, hash, ~site, 0);
            }
        }
    }

    @DontInline
    private static void pin(Thread thread) {
        Housekeeping.endQuiet(thread);
        Events.add(Kind.UNTRACED, null, 0, 0);
        set(Threads.id(thread), 0);
    }

    @DontInline
    private static void reportArgument(@Nullable Object receiver, @Nullable Object argument) {
        if (!(argument instanceof String) && (receiver == null || Threads.loaderOf(receiver.getClass()) == null)) {
            reportClass(argument, ARGUMENT);
        }
    }

    @DontInline
    private static void reportArguments(@Nullable Object array) {
        if (array instanceof Object[] arguments) {
            for (Object argument : arguments) {
                reportArgument(null, argument);
            }
        }
    }

    @ForceInline
    private static long count(long id) {
        long entry = MOVABLE[(int) id & (SLOTS - 1)];
        return entry >>> COUNT_BITS == id ? entry & COUNT_MASK : UNKNOWN;
    }

    @ForceInline
    private static void set(long id, long count) {
        MOVABLE[(int) id & (SLOTS - 1)] = id << COUNT_BITS | count;
    }
}
