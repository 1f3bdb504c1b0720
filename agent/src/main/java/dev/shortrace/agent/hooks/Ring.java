package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * The bounded queue from the program's threads to the recorder. The order in which threads claim its slots is the
 * order of the trace. Any thread calls {@link #add}; only the recorder calls the public methods.
 *
 * <pre>
 * words:   | target's identity hash (32 bits), site (26), kind (6); 0 until published | argument |
 * objects: | thread | target |
 * </pre>
 *
 * <p>A thread that finds the ring full either waits or closes it. A closed ring takes nothing until the recorder opens
 * it again, so what the recorder reads between an opening and a closing has no hole.
 */
public final class Ring {
    private static final Unsafe U = Unsafe.getUnsafe();
    private static final long FIRST_WORD = firstWord();
    private static final long CLOSED = Long.MIN_VALUE;

    /** Two counters, each on a cache line of its own. */
    private static final long[] COUNTERS = new long[48];

    private static final long TAIL = FIRST_WORD + 16 * 8;
    private static final long LIMIT = FIRST_WORD + 32 * 8;
    private static final Object ROOM = new Object();
    private static final int KIND_BITS = 6;
    private static final int KIND_MASK = (1 << KIND_BITS) - 1;

    /** The objects are held in chunks that are replaced on each lap: a store into a young array is much cheaper. */
    private static final int CHUNK_BITS = 12;

    private static final int CHUNK = 1 << CHUNK_BITS;

    /**
     * Whether hooks record. It is set before the ring opens and cleared after it closes. A plain field is enough: a
     * thread that is ordered after a recorded event sees what that event's thread saw.
     */
    static boolean on;

    private static long[] words = new long[0];
    private static @Nullable Object[][] objects = new Object[0][];
    private static @Nullable Throwable[] stacks = new Throwable[0];
    private static int capacity;
    private static long head;

    /** Slots that data accesses leave free, so that threads wait in traced code and not under a lock of the JDK. */
    private static int reserve;

    private static volatile boolean lossless;
    private static volatile boolean waiting;

    private Ring() {}

    /** Takes what the ring holds. */
    public interface Reader {
        void accept(int kind, Thread thread, @Nullable Object target, int hash, int site, long argument);

        /** The call stack of the access that comes next. */
        void stack(Throwable stack);
    }

    /** Makes a closed ring of this many slots, a power of two. */
    public static void create(int slots, boolean blocking, boolean withStacks) {
        capacity = slots;
        words = new long[2 * slots];
        objects = new Object[slots / CHUNK][2 * CHUNK];
        stacks = new Throwable[withStacks ? slots : 0];
        reserve = blocking ? slots / 2 : 0;
        lossless = blocking;
        U.putLongRelease(COUNTERS, LIMIT, slots);
        U.putLongRelease(COUNTERS, TAIL, CLOSED);
    }

    @DontInline
    static void add(int kind, @Nullable Object target, int site, long argument) {
        Thread thread = Thread.currentThread();
        if (!Threads.isUnwatched(thread)) {
            long at = add(thread, kind, target, System.identityHashCode(target), site, argument);
            if (kind > Kind.LAST_THAT_RELEASES_NOTHING) {
                Repeats.endEpoch(thread, at);
            }
        }
    }

    /** Returns the event's position, or a negative number if the ring is closed. */
    static long add(Thread thread, int kind, @Nullable Object target, int hash, int site, long argument) {
        boolean access = kind <= Kind.LAST_ACCESS;
        Throwable stack = access && stacks.length != 0 ? new Throwable() : null;
        long at;
        while (true) {
            at = U.getLongVolatile(COUNTERS, TAIL);
            if (at < 0) {
                return at;
            }
            if (at >= U.getLongVolatile(COUNTERS, LIMIT) - (access ? reserve : 0)) {
                full(thread);
            } else if (U.compareAndSetLong(COUNTERS, TAIL, at, at + 1)) {
                break;
            }
        }
        int slot = (int) at & (capacity - 1);
        @Nullable Object[] chunk = objects[slot >> CHUNK_BITS];
        chunk[2 * (slot & (CHUNK - 1))] = thread;
        chunk[2 * (slot & (CHUNK - 1)) + 1] = target;
        words[2 * slot + 1] = argument;
        if (stack != null) {
            stacks[slot] = stack;
        }
        long header = (long) hash << 32 | (long) site << KIND_BITS | kind;
        try {
            U.putLongRelease(words, FIRST_WORD + 16L * slot, header);
        } catch (StackOverflowError e) {
            // The recorder waits for every claimed slot, so it is published without a call.
            words[2 * slot] = header;
        }
        return at;
    }

    /** The position that the next event will have, or a negative number if the ring is closed. */
    static long tail() {
        return U.getLongVolatile(COUNTERS, TAIL);
    }

    /** Whether the event at this position has not been read yet, and is this thread's access to this field. */
    static boolean holds(int position, Thread thread, Object target, int field) {
        int slot = position & (capacity - 1);
        @Nullable Object[] chunk = objects[slot >> CHUNK_BITS];
        return chunk[2 * (slot & (CHUNK - 1))] == thread
                && chunk[2 * (slot & (CHUNK - 1)) + 1] == target
                && words[2 * slot + 1] == field
                && (words[2 * slot] & KIND_MASK) <= Kind.WRITE;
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
        return (U.getLongVolatile(COUNTERS, TAIL) & ~CLOSED) - head;
    }

    /** Reads up to the end of a chunk, stopping at an event that is not published yet. Returns whether it got there. */
    public static boolean read(Reader reader) {
        int slot = (int) head & (capacity - 1);
        int first = slot;
        int end = (slot | (CHUNK - 1)) + 1;
        @Nullable Object[] chunk = objects[slot >> CHUNK_BITS];
        for (int at = 2 * (slot & (CHUNK - 1)); slot < end; slot++, at += 2) {
            long header = U.getLongVolatile(words, FIRST_WORD + 16L * slot);
            if (header == 0 || !(chunk[at] instanceof Thread thread)) {
                break;
            }
            Throwable stack = stacks.length == 0 ? null : stacks[slot];
            if (stack != null) {
                reader.stack(stack);
                stacks[slot] = null;
            }
            int kind = (int) header & KIND_MASK;
            reader.accept(
                    kind,
                    thread,
                    chunk[at + 1],
                    (int) (header >>> 32),
                    (int) header >>> KIND_BITS,
                    words[2 * slot + 1]);
            words[2 * slot] = 0;
            chunk[at] = null;
            chunk[at + 1] = null;
        }
        head += slot - first;
        if (slot == end) {
            objects[first >> CHUNK_BITS] = new Object[2 * CHUNK];
            U.putLongRelease(COUNTERS, LIMIT, head + capacity);
        }
        if (waiting && backlog() < capacity / 4) {
            waiting = false;
            synchronized (ROOM) {
                ROOM.notifyAll();
            }
        }
        return slot == end;
    }

    /** By reflection, since the constant's type changed in Java 24. */
    private static long firstWord() {
        try {
            return Unsafe.class.getField("ARRAY_LONG_BASE_OFFSET").getLong(null);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot find the layout of arrays", e);
        }
    }
}
