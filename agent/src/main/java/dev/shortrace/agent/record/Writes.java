package dev.shortrace.agent.record;

import org.jspecify.annotations.Nullable;

/**
 * Who has written each variable of an object that threads share, and when those writes are known to have taken effect.
 * Keys that are equal modulo {@link #PARTS} share a history, which only adds order. See {@link ReadsFrom}.
 */
final class Writes {
    static final int PARTS = 64;

    /** The history of the variables that have none of their own. */
    final History rest = new History(PARTS);

    /** The variables that {@link #rest} has a write of, as the bits of {@link #mask}. */
    long restKeys;

    @Nullable
    History @Nullable [] parts;

    /** The class whose initialiser wrote last, or 0. */
    int initialiser;

    /** One write, which takes effect between its event and its thread's next. */
    static final class Write {
        final ThreadState thread;

        /** The position of that next event. */
        long settledAt = Long.MAX_VALUE;

        Write(ThreadState thread) {
            this.thread = thread;
        }
    }

    /** The writes of one variable. */
    static final class History {
        final int part;

        @Nullable
        Write last;

        /** The latest write of another thread than that of {@link #last}. */
        @Nullable
        Write previous;

        /** Whether the thread of {@link #last} has signalled since. */
        boolean signalled;

        /** Whether two writes were in flight together, so that their order is unknown. */
        boolean orderUnknown;

        /** Whether some of its writes are in the history of the rest. */
        boolean inherits;

        History(int part) {
            this.part = part;
        }

        /** Whether another thread's write may have taken effect since this thread's latest event, or has yet to. */
        boolean overlaps(ThreadState thread) {
            Write other = last != null && thread.equals(last.thread) ? previous : last;
            return orderUnknown || (other != null && other.settledAt > thread.since);
        }
    }

    static long mask(long key) {
        return key == ReadsFrom.WHOLE ? -1 : 1L << key;
    }

    /** The history of a variable, or null if nothing has written it. */
    @Nullable
    History find(long key) {
        History own = parts == null ? null : parts[(int) key & (PARTS - 1)];
        return own != null || (restKeys & mask(key)) == 0 ? own : rest;
    }

    /** The history of a variable that is about to be written on its own. */
    History separate(long key) {
        if (parts == null) {
            parts = new History[PARTS];
        }
        int part = (int) key & (PARTS - 1);
        History history = parts[part];
        if (history == null) {
            history = new History(part);
            if ((restKeys & mask(key)) != 0) {
                history.last = rest.last;
                history.previous = rest.previous;
                history.orderUnknown = rest.orderUnknown;
                history.inherits = rest.previous != null;
            }
            parts[part] = history;
        }
        return history;
    }
}
