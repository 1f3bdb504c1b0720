package dev.shortrace.agent.record;

import org.jspecify.annotations.Nullable;

/** What the recorder knows about one object in the current stretch of recording. */
final class Shadow extends WeakTable.Entry {
    /** Never used again in this trace. */
    final long id;

    /** The class whose label names the object. For a class object, that class itself. */
    final TypeInfo type;

    final boolean isClass;

    /** See {@link Accesses}. Null until the object is written. */
    @Nullable
    Writes writes;

    /** See {@link Signals}: how many there have been, their keys as a Bloom filter, and their thread if only one. */
    int signals;

    long signalKeys;

    @Nullable
    Actor soleSignaller;

    /** See {@link Sections}. */
    @Nullable
    Actor holder;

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

    /** Who has written the object, and when those writes are known to have taken effect. */
    static final class Writes {
        Actor last;
        long lastKey;

        /** The threads whose latest event is a write here, which may not have happened yet. */
        int inFlight;

        /** Whether {@link #last} has signalled since it wrote. */
        boolean signalled;

        /** The keys written since a second thread wrote. */
        long contestedKeys;

        /** Whether two writes of one variable were in flight together, so that their order is unknown. */
        boolean tangled;

        /** The class whose initialiser wrote last, or 0. */
        int initialiser;

        /** The latest event that showed a write to be over, its thread, and the latest such of any other thread. */
        private long settledAt;

        private long settledBy;
        private long settledByOtherAt;

        Writes(Actor first) {
            last = first;
        }

        void settle(Actor actor, long position) {
            if (settledBy != actor.serial) {
                settledBy = actor.serial;
                settledByOtherAt = settledAt;
            }
            settledAt = position;
            inFlight--;
        }

        /** Whether another thread's write may have taken effect since this thread's latest event, or has yet to. */
        boolean overlap(Actor actor) {
            return tangled
                    || inFlight > 0
                    || (settledBy == actor.serial ? settledByOtherAt : settledAt) > actor.position;
        }
    }
}
