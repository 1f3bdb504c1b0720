package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import dev.shortrace.agent.jdk.Unsafe;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The bounded queue from the program's threads to the recorder. The order in which threads claim its slots is the
 * order of the trace. Any thread calls {@link #add} and {@link #close}; only the recorder calls the other public methods.
 *
 * <pre>
 * words:   | whether the lap is even (1 bit), target's identity hash (31), site (25), kind (7) | argument |
 * objects: | thread | target | call stack |
 * </pre>
 *
 * <p>When the ring is nearly full, threads either wait or close it. A closed ring takes nothing until the recorder opens
 * it again, so what the recorder reads between an opening and a closing has no hole.
 */
public final class Ring {
    private static final Unsafe U = Unsafe.getUnsafe();
    private static final long FIRST_WORD = JvmLayout.arrayBase("LONG");
    private static final long CLOSED = Long.MIN_VALUE;
    private static final long OPEN_ENDED = Long.MAX_VALUE;

    /** The next position, on a cache line of its own. It is negative while the ring is closed. */
    private static final long[] COUNTER = new long[32];

    private static final long TAIL = FIRST_WORD + 16 * 8;
    private static final Object ROOM = new Object();
    private static final int KIND_BITS = 7;
    private static final int KIND_MASK = (1 << KIND_BITS) - 1;
    private static final Kind[] KINDS = Kind.values();

    /** The values of {@link #waiting}. */
    private static final int NONE = 0;

    private static final int ACCESSES = 1;
    private static final int ALL = 2;

    /** The objects are held in chunks that are replaced on each lap: a store into a young array is much cheaper. */
    private static final int CHUNK_BITS = 12;

    private static final int CHUNK = 1 << CHUNK_BITS;
    private static final int OBJECTS = 3;
    private static final int LOOK_AHEAD = 128;

    /**
     * Whether hooks record. It is set before the ring opens and cleared after it closes. A plain field is enough: a
     * thread that is ordered after a recorded event sees what that event's thread saw.
     */
    static boolean on;

    private static long[] words = new long[0];
    private static @Nullable Object[][] objects = new Object[0][];
    private static boolean stackTraces;
    private static int capacity;
    private static boolean lossless;

    /** The first position that is unread, and the first whose slot is not free. */
    private static volatile long head;

    private static volatile long limit;

    /** The position at which the ring closed. */
    private static volatile long end;

    /** The position that the recorder has to reach; see {@link #catchUp}. */
    private static volatile long due;

    /** Which events wait. Data accesses are the first to, so that threads wait outside the JDK's locks. */
    private static volatile int waiting;

    private Ring() {}

    /** Takes what the ring holds. */
    public interface Reader {
        void accept(Kind kind, Thread thread, @Nullable Object target, int hash, int site, long argument);

        /** Says that a target with this hash is about to come. The result only keeps the reader's loads alive. */
        int expect(int hash);

        /** The call stack of the event that comes next: a {@link Caller}, a stack trace or null. */
        void stack(@Nullable Object stack);
    }

    /** Makes a closed ring of this many slots, a power of two. */
    public static void create(int slots, boolean blocking, boolean withStacks) {
        if (KINDS.length > 1 << KIND_BITS) {
            throw new IllegalStateException("a slot has too few bits for the kinds of event");
        }
        capacity = slots;
        words = new long[2 * slots];
        objects = new Object[slots / CHUNK][OBJECTS * CHUNK];
        stackTraces = withStacks;
        lossless = blocking;
        limit = slots;
        U.putLongRelease(COUNTER, TAIL, CLOSED);
    }

    /** Returns the event's position, or a negative number if the ring is closed. */
    @ForceInline
    @SuppressWarnings("EnumOrdinal") // The number never leaves the ring.
    static long add(Thread thread, Kind kind, @Nullable Object target, int hash, int site, long argument) {
        if (kind.isAccess()) {
            Housekeeping.endQuiet(thread);
        }
        Object stack = null;
        if (kind.hasStack()) {
            stack = stackTraces && site != 0 ? new Throwable() : ShadowStack.callers(thread, site);
        }
        int marked = kind.isAccess() && OptimisticReaders.isInside(thread) ? site | Kind.OPTIMISTIC_ACCESS : site;
        while (waiting >= (kind.isAccess() ? ACCESSES : ALL) && !isClosed()) {
            Threads.pause(thread, ROOM);
        }
        int number = kind.ordinal();
        long at = U.getAndAddLong(COUNTER, TAIL, 1);
        if (at < 0) {
            return at;
        }
        // The recorder waits for every claimed slot, so nothing from here on may throw.
        if (limit - at <= capacity / 2) {
            do {
                try {
                    crowded(thread, at);
                } catch (StackOverflowError e) {
                    // The next thread will see to it.
                }
            } while (at >= limit);
        }
        int slot = (int) at & (capacity - 1);
        @Nullable Object[] chunk = objects[slot >> CHUNK_BITS];
        int first = OBJECTS * (slot & (CHUNK - 1));
        chunk[first] = thread;
        chunk[first + 1] = target;
        chunk[first + 2] = stack;
        words[2 * slot + 1] = argument;
        long lap = (at & capacity) == 0 ? Long.MIN_VALUE : 0;
        long header = lap | (long) hash << 32 | (long) marked << KIND_BITS | number;
        try {
            U.putLongRelease(words, FIRST_WORD + 16L * slot, header);
        } catch (StackOverflowError e) {
            words[2 * slot] = header;
        }
        if (slot % LOOK_AHEAD == 0) {
            fetch((slot + LOOK_AHEAD) & (capacity - 1));
        }
        return at;
    }

    /** Brings coming slots into the cache together. A claim waits for the stores before it, and so for each miss. */
    @DontInline
    private static void fetch(int first) {
        @Nullable Object[] chunk = objects[first >> CHUNK_BITS];
        int at = OBJECTS * (first & (CHUNK - 1));
        long sum = 0;
        for (int i = 0; i < 2 * LOOK_AHEAD; i += 8) {
            sum += words[2 * first + i] + (chunk[at + i / 2 * OBJECTS] == null ? 0 : 1);
        }
        if (sum == 1) {
            COUNTER[0] = sum;
        }
    }

    /** A thread claims one slot before it learns of this, so the last quarter runs out only if so many are here. */
    @DontInline
    private static void crowded(Thread thread, long at) {
        boolean full = limit - at <= capacity / 4;
        int level = full ? ALL : ACCESSES;
        if (lossless && waiting < level) {
            waiting = level;
        } else if (!lossless && full) {
            close();
        }
        if (at >= limit) {
            Threads.pause(thread, ROOM);
        }
    }

    /** Makes data accesses wait until all so far is read. A lossy ring closes instead, if it is still behind next time. */
    static void catchUp() {
        long tail = U.getLongVolatile(COUNTER, TAIL);
        if (!lossless && head < due) {
            close();
        } else if (head < tail) {
            due = tail;
            if (lossless && waiting == NONE) {
                waiting = ACCESSES;
            }
        }
    }

    /** Waits until the ring has let go of what it holds now, for 0.1 s at most, or 5 s if it is lossless. */
    static void awaitRead(Thread thread) {
        long tail = U.getLongVolatile(COUNTER, TAIL);
        for (int pauses = lossless ? 500 : 10; pauses > 0 && head < (tail < 0 ? end : tail); pauses--) {
            Threads.pause(thread, ROOM);
        }
    }

    /** Sends the hooks down their recording paths, or not, while the ring stays closed. */
    public static void pretendOpen(boolean open) {
        on = open;
    }

    /** Starts recording. The ring must be {@linkplain #isSpent spent}. */
    public static void open() {
        ShadowStack.beginBurst();
        on = true;
        end = OPEN_ENDED;
        U.putLongRelease(COUNTER, TAIL, head);
    }

    /** Takes no more events, and makes the hooks cheap. */
    public static void close() {
        long at = U.getAndSetLong(COUNTER, TAIL, CLOSED);
        if (at >= 0) {
            on = false;
            end = at;
        }
    }

    public static boolean isClosed() {
        return U.getLongVolatile(COUNTER, TAIL) < 0;
    }

    /** Whether the ring is closed, and all that it held has been read. */
    public static boolean isSpent() {
        return head == end;
    }

    /** Reads up to the end of a chunk, or up to an event that is not published yet. Returns how many it read. */
    public static int read(Reader reader) {
        long position = head;
        long[] slots = words;
        int first = (int) position & (capacity - 1);
        int last = first | (CHUNK - 1);
        boolean even = (position & capacity) == 0;
        @Nullable Object[] chunk = objects[first >> CHUNK_BITS];
        int at = OBJECTS * (first & (CHUNK - 1));
        int slot = first;
        for (; slot <= last; slot++, at += OBJECTS) {
            if (slot % LOOK_AHEAD == 0) {
                lookAhead(reader, slot, chunk, at);
            }
            long header = U.getLongVolatile(slots, FIRST_WORD + 16L * slot);
            if (header < 0 != even || !(chunk[at] instanceof Thread thread)) {
                break;
            }
            reader.stack(chunk[at + 2]);
            int hash = (int) (header >>> 32) & Integer.MAX_VALUE;
            int site = (int) header >>> KIND_BITS;
            reader.accept(KINDS[(int) header & KIND_MASK], thread, chunk[at + 1], hash, site, slots[2 * slot + 1]);
        }
        long next = position + slot - first;
        if (slot > last) {
            objects[first >> CHUNK_BITS] = new Object[OBJECTS * CHUNK];
            limit = next + capacity;
        } else {
            Arrays.fill(chunk, OBJECTS * (first & (CHUNK - 1)), at, null);
        }
        head = next;
        wake();
        return slot - first;
    }

    /** Here the cache misses of many events overlap. Taken one event at a time, each would stall on its own. */
    private static void lookAhead(Reader reader, int first, @Nullable Object[] chunk, int at) {
        int sum = 0;
        for (int i = 0; i < 2 * LOOK_AHEAD; i += 2) {
            sum += (chunk[at + i / 2 * OBJECTS] == null ? 0 : 1) + reader.expect((int) (words[2 * first + i] >>> 32));
        }
        COUNTER[0] = sum;
    }

    /** Whether the last read ended with its chunk, so that there may be more at once. */
    public static boolean isAtChunk() {
        return (head & (CHUNK - 1)) == 0;
    }

    private static void wake() {
        if (waiting != NONE && head >= due && U.getLongVolatile(COUNTER, TAIL) < head + capacity / 4) {
            waiting = NONE;
            synchronized (ROOM) {
                ROOM.notifyAll();
            }
        }
    }
}
