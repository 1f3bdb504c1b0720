package dev.shortrace.agent.record;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the recorder knows about one object in the current stretch of recording. Most objects are written by one thread
 * and soon die, so what only the others need is kept apart, and a shadow stays small.
 */
final class Shadow extends WeakTable.Entry {
    /** Never used again in this trace. */
    final long id;

    /** The class whose label names the object. For a class object, that class itself. */
    final TypeInfo type;

    final boolean isClass;

    /** Whether it stands for no object, but for an address, a socket, a class's initialisation or a lambda's body. */
    final boolean isGlobal;

    /** Whether a second thread has used the object. */
    boolean shared;

    /** Whether it has had a write other than those by which a library's code prepares it for other threads. */
    boolean writtenInUse;

    /** The low half of the serial number of the first thread to use it, or 0, and that thread's hand-offs by then. */
    private int firstUser;

    private int firstUserHandOffs;

    /** See {@link Values}. The serial numbers of the threads that have replaced one of its values. */
    long @Nullable [] valueWriters;

    /** The number of the field that holds the object, or 0; see {@link Holders}. */
    int holder;

    /** The low half of the serial number of the thread that saw it in that field. */
    int heldBy;

    /** See {@link Operands}. */
    long named;

    /** See {@link ReadsFrom}. The thread that wrote last, or null if none has. */
    @Nullable
    ThreadState writer;

    /** The latest event that showed a write to be over. */
    long settledAt;

    /** The keys that the writer has written while it was alone, as the bits of {@link Writes#mask}. */
    long writtenKeys;

    /** Null while no thread but the writer has written the object or depends on its writes. */
    @Nullable
    Writes writes;

    /** Null until the object is a signal or a lock. */
    @Nullable
    Sync sync;

    /** The same for the own trace. */
    @Nullable
    Sync ownSync;

    Shadow(@Nullable Object object, long id, TypeInfo type, boolean isClass) {
        super(object);
        this.id = id;
        this.type = type;
        this.isClass = isClass;
        this.isGlobal = object == null;
    }

    /** The one bit that stands for a key in a 64-bit Bloom filter. */
    static long bit(long key) {
        return 1L << ((key * 0x9E3779B97F4A7C15L) >>> 58);
    }

    Sync sync() {
        if (sync == null) {
            sync = new Sync();
        }
        return sync;
    }

    Sync ownSync() {
        if (ownSync == null) {
            ownSync = new Sync();
        }
        return ownSync;
    }

    /** The thread makes, accesses or hands over the object. */
    void touch(ThreadState thread) {
        if (firstUser == 0) {
            firstUser = (int) thread.serial;
            firstUserHandOffs = thread.handOffs;
        } else if (firstUser != (int) thread.serial) {
            shared = true;
        }
    }

    /** Whether no other thread has used the object, and the one that has it has started no thread or task since. */
    boolean isBeingInitialisedBy(ThreadState thread) {
        return !isClass && !shared && firstUserHandOffs == thread.handOffs;
    }

    /** See {@link Signals} and {@link Sections}. */
    static final class Sync {
        /** How many signals of its own the object has had, and their keys as a Bloom filter. */
        int signals;

        long keys;

        /** The epoch that stands for releases of one key, and the last thread that is known to come after it. */
        Epochs.@Nullable Epoch epoch;

        long epochKey;

        @Nullable
        ThreadState afterEpoch;

        /** The thread that has released the object, if only one has. */
        @Nullable
        ThreadState soleSignaller;

        /** The thread that holds the lock. In the own trace, the one that handed the object over last. */
        @Nullable
        ThreadState holder;

        /** Whether the lock has had a section that the full trace knows only by its signals. */
        boolean hasUnrecordedSections;

        /** See {@link SignalLabels}. */
        @Nullable
        String label;

        /** The threads whose compare-and-set here may or may not have succeeded. */
        @Nullable
        List<ThreadState> undecided;

        boolean isUnreleased() {
            return keys == 0 && epoch == null;
        }
    }
}
