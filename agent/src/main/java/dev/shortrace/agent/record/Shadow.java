package dev.shortrace.agent.record;

import org.jspecify.annotations.Nullable;

/**
 * What the recorder knows about one object in the current stretch of recording. Most objects are written by one thread
 * and soon die, so what only the others need is kept apart, and a shadow takes 72 bytes.
 */
final class Shadow extends WeakTable.Entry {
    /** Never used again in this trace. */
    final long id;

    /** The class whose label names the object. For a class object, that class itself. */
    final TypeInfo type;

    final boolean isClass;

    /** Whether it is an unsynchronised JDK object, and so one variable. */
    boolean isVariable;

    /** See {@link Operands}. */
    long named;

    /** See {@link ReadsFrom}. The thread that wrote last, or null if none has. */
    @Nullable
    ThreadState writer;

    /** The latest event that showed a write to be over. */
    long settledAt;

    /** Null while no thread but the writer has written the object or depends on its writes. */
    @Nullable
    Writes writes;

    /** Null until the object is a signal or a lock. */
    @Nullable
    Sync sync;

    Shadow(@Nullable Object object, long id, TypeInfo type, boolean isClass) {
        super(object);
        this.id = id;
        this.type = type;
        this.isClass = isClass;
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

    /** Pass the {@link #writer}. */
    Writes writes(ThreadState last) {
        if (writes == null) {
            writes = new Writes();
            writes.settledBy = last.serial;
            writes.inFlight = equals(last.writing) ? 1 : 0;
        }
        return writes;
    }

    /** The thread's write is over. */
    void settle(ThreadState thread, long position) {
        if (writes != null) {
            if (writes.settledBy != thread.serial) {
                writes.settledBy = thread.serial;
                writes.settledByOtherAt = settledAt;
            }
            writes.inFlight--;
        }
        settledAt = position;
    }

    /** Whether another thread's write may have taken effect since this thread's latest event, or has yet to. */
    boolean overlap(ThreadState thread) {
        if (writer == null || (writes == null && thread.equals(writer))) {
            return false;
        }
        Writes all = writes(writer);
        return all.orderUnknown
                || all.inFlight > 0
                || (all.settledBy == thread.serial ? all.settledByOtherAt : settledAt) > thread.position;
    }

    /** Who has written the object, and when those writes are known to have taken effect. */
    static final class Writes {
        /** The threads whose latest event is a write here, which may not have happened yet. */
        int inFlight;

        /** Whether the writer has signalled since it wrote. */
        boolean signalled;

        /** The keys written since a second thread wrote. */
        long contestedKeys;

        /** Whether two writes of one variable were in flight together, so that their order is unknown. */
        boolean orderUnknown;

        /** The class whose initialiser wrote last, or 0. */
        int initialiser;

        /** The thread of {@link Shadow#settledAt}, and the latest such event of any other thread. */
        private long settledBy;

        private long settledByOtherAt;
    }

    /** See {@link Signals} and {@link Sections}. */
    static final class Sync {
        /** How many signals there have been, their keys as a Bloom filter, and their thread if only one. */
        int signals;

        long keys;

        @Nullable
        ThreadState soleSignaller;

        @Nullable
        ThreadState holder;
    }
}
