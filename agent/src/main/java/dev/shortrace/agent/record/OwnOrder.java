package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.OwnSync;

/**
 * Records the application's own releases and acquires, as signals that only the own trace has.
 *
 * <p>One may concern a whole object, or one key of it: a volatile field, or an entry of a map. Two that have different
 * keys order nothing, and one that concerns the whole object meets all the others.
 */
final class OwnOrder {
    /** Written by each release of the whole object, and by each release of a key. */
    private static final long WHOLE = 0;

    private static final long ANY_KEY = -1;

    /** Written when an element leaves a queue. Only those who add to the queue, or look at it, depend on that. */
    private static final long REMOVED = -2;

    private static final long HANDED_OVER = -3;

    private final Signals signals;

    OwnOrder(Signals ownSignals) {
        this.signals = ownSignals;
    }

    void release(ThreadState thread, Shadow shadow, int key) {
        if (key != OwnSync.WHOLE) {
            signals.release(thread, shadow, key);
        }
        signals.release(thread, shadow, key == OwnSync.WHOLE ? WHOLE : ANY_KEY);
    }

    void acquire(ThreadState thread, Shadow shadow, int key) {
        signals.acquire(thread, shadow, WHOLE);
        signals.acquire(thread, shadow, key == OwnSync.WHOLE ? ANY_KEY : key);
    }

    void releaseRemoval(ThreadState thread, Shadow queue) {
        signals.release(thread, queue, REMOVED);
    }

    void acquireRemovals(ThreadState thread, Shadow queue) {
        signals.acquire(thread, queue, REMOVED);
    }

    /** The thread gives the object to code that may pass it on to another thread. */
    void handOver(ThreadState thread, Shadow object) {
        signals.release(thread, object, HANDED_OVER);
        object.ownSync().holder = thread;
    }

    /** The thread gets the object from such code. If it was the last to give it, it has only got its own back. */
    void takeOver(ThreadState thread, Shadow object) {
        if (object.ownSync != null && !thread.equals(object.ownSync.holder)) {
            signals.acquire(thread, object, HANDED_OVER);
        }
    }
}
