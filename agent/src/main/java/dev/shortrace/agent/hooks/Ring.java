package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * The bounded queue from the program's threads to the recorder. The order in which threads claim its slots is the
 * order of the trace. Any thread calls {@link #add}; only the recorder calls the public methods.
 *
 * <pre>
 * words:   | site (32 bits), kind (32 bits); 0 until published | argument |
 * objects: | thread | target |
 * </pre>
 *
 * <p>A thread that finds the ring full either waits or closes it. A closed ring takes nothing until the recorder opens
 * it again, so what the recorder reads between an opening and a closing has no hole.
 */
public final class Ring {
    private static final Unsafe U = Unsafe.getUnsafe();
    private static final long FIRST_WORD = 16;
    private static final long CLOSED = Long.MIN_VALUE;

    /** Two counters, each on a cache line of its own. */
    private static final long[] COUNTERS = new long[48];

    private static final long TAIL = FIRST_WORD + 16 * 8;
    private static final long LIMIT = FIRST_WORD + 32 * 8;
    private static final Object ROOM = new Object();

    /**
     * Whether hooks record. It is set before the ring opens and cleared after it closes. A plain field is enough: a
     * thread that is ordered after a recorded event sees what that event's thread saw.
     */
    static boolean on;

    private static long[] words = new long[0];
    private static @Nullable Object[] objects = new Object[0];
    private static @Nullable Throwable[] stacks = new Throwable[0];
    private static int capacity;

    /** Slots that data accesses leave free, so that threads wait in traced code and not under a lock of the JDK. */
    private static int reserve;

    private static volatile boolean lossless;
    private static volatile boolean waiting;

    private Ring() {}

    /** Takes what the ring holds. */
    public interface Reader {
        void accept(
                int kind, Thread thread, @Nullable Object target, int site, long argument, @Nullable Throwable stack);
    }

    /** Makes a closed ring of this many slots, a power of two. */
    public static void create(int slots, boolean blocking, boolean withStacks) {
        capacity = slots;
        words = new long[2 * slots];
        objects = new Object[2 * slots];
        stacks = new Throwable[withStacks ? slots : 0];
        reserve = blocking ? slots / 2 : 0;
        lossless = blocking;
        U.putLongRelease(COUNTERS, LIMIT, slots);
        U.putLongRelease(COUNTERS, TAIL, CLOSED);
    }

    @DontInline
    static void add(int kind, @Nullable Object target, int site, long argument) {
        Thread thread = Thread.currentThread();
        if (Threads.isUnwatched(thread)) {
            return;
        }
        boolean access = kind <= Kind.LAST_ACCESS;
        Throwable stack = access && stacks.length != 0 ? new Throwable() : null;
        long at;
        while (true) {
            at = U.getLongVolatile(COUNTERS, TAIL);
            if (at < 0) {
                return;
            }
            if (at >= U.getLongVolatile(COUNTERS, LIMIT) - (access ? reserve : 0)) {
                full(thread);
            } else if (U.compareAndSetLong(COUNTERS, TAIL, at, at + 1)) {
                break;
            }
        }
        int slot = ((int) at & (capacity - 1)) << 1;
        objects[slot] = thread;
        objects[slot + 1] = target;
        words[slot + 1] = argument;
        if (stack != null) {
            stacks[slot >> 1] = stack;
        }
        long header = (long) site << 32 | kind;
        try {
            U.putLongRelease(words, FIRST_WORD + 8L * slot, header);
        } catch (StackOverflowError e) {
            // The recorder waits for every claimed slot, so it is published without a call.
            words[slot] = header;
        }
    }

    @DontInline
    private static void full(Thread thread) {
        if (lossless) {
            waiting = true;
            Threads.pause(thread, ROOM);
        } else {
            close();
        }
    }

    /** Starts recording. All that the ring held must have been read. */
    public static void open() {
        on = true;
        U.getAndAddLong(COUNTERS, TAIL, CLOSED);
    }

    /** Takes no more events. Any thread. */
    public static void close() {
        long at;
        do {
            at = U.getLongVolatile(COUNTERS, TAIL);
        } while (at >= 0 && !U.compareAndSetLong(COUNTERS, TAIL, at, at | CLOSED));
    }

    /** Closes the ring and makes the hooks cheap. */
    public static void switchOff() {
        close();
        on = false;
    }

    public static boolean isClosed() {
        return U.getLongVolatile(COUNTERS, TAIL) < 0;
    }

    /** The slots that are claimed and not yet read. */
    public static long backlog() {
        return (U.getLongVolatile(COUNTERS, TAIL) & ~CLOSED) - (U.getLongVolatile(COUNTERS, LIMIT) - capacity);
    }

    /** Reads up to {@code most} events, stopping at one that is not published yet, and returns how many. */
    public static int read(Reader reader, int most) {
        long limit = U.getLongVolatile(COUNTERS, LIMIT);
        int count = 0;
        for (; count < most; count++) {
            int slot = ((int) (limit + count) & (capacity - 1)) << 1;
            long header = U.getLongVolatile(words, FIRST_WORD + 8L * slot);
            if (header == 0 || !(objects[slot] instanceof Thread thread)) {
                break;
            }
            Throwable stack = null;
            if (stacks.length != 0) {
                stack = stacks[slot >> 1];
                stacks[slot >> 1] = null;
            }
            reader.accept((int) header, thread, objects[slot + 1], (int) (header >>> 32), words[slot + 1], stack);
            words[slot] = 0;
            objects[slot] = null;
            objects[slot + 1] = null;
        }
        U.putLongRelease(COUNTERS, LIMIT, limit + count);
        if (waiting && backlog() < capacity / 4) {
            waiting = false;
            synchronized (ROOM) {
                ROOM.notifyAll();
            }
        }
        return count;
    }
}
