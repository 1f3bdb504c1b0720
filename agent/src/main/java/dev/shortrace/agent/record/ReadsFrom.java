package dev.shortrace.agent.record;

import dev.shortrace.agent.record.Shadow.Writes;
import dev.shortrace.detectors.Op;

/**
 * Makes sure that a thread comes after the write that it really read, with no lock around any access.
 *
 * <p>A write is recorded before it happens, and is over by its thread's next event. A read is recorded after it happens,
 * and began after its thread's previous event. So a read follows its write in the trace, but when accesses overlap in
 * time, another write may stand between them. Whenever a thread writes an object that another wrote last, that other
 * thread therefore writes the object's signal {@link #EARLIER_WRITERS}; and a read that overlapped a write is followed
 * by a read of that signal. The race itself is still reported, and nothing is predicted from a dependency that the trace
 * got wrong.
 */
final class ReadsFrom {
    /** The key of an access that may touch any part of its object. */
    static final long WHOLE = -1;

    private static final long EARLIER_WRITERS = -30;
    private static final long INITIALISATION = 1L << 56;

    private final Signals signals;
    private final Shadows shadows;

    ReadsFrom(Signals signals, Shadows shadows) {
        this.signals = signals;
        this.shadows = shadows;
    }

    /** Before each event of a thread: what its previous event began is over. */
    void settle(ThreadState thread, long position) {
        Shadow written = thread.writing;
        if (written != null) {
            written.settle(thread, position);
            thread.writing = null;
        }
        Shadow read = thread.reading;
        if (read != null) {
            thread.reading = null;
            if (read.overlap(thread)) {
                dependOn(thread, read);
            }
        }
    }

    /** Before any access: an object that a class's initialiser wrote may be reached in ways that no hook sees. */
    void reach(ThreadState thread, Shadow shadow) {
        Writes writes = shadow.writes;
        if (writes != null && writes.initialiser != 0) {
            useClass(thread, writes.initialiser);
        }
    }

    /** After an access is in the trace. A write also stands for the reads after it that the hooks leave out. */
    void recorded(ThreadState thread, Op op, Shadow shadow, long key) {
        Writes writes = shadow.writes;
        if (writes != null
                && (writes.contestedKeys & Shadow.bit(key)) != 0
                && (op == Op.READ ? shadow.overlap(thread) : writes.orderUnknown)) {
            signals.acquire(thread, shadow, EARLIER_WRITERS);
        }
    }

    /** Before a write is in the trace. */
    void write(ThreadState thread, Shadow shadow, long key) {
        if (shadow.writer == null) {
            shadow.writer = thread;
        }
        if (shadow.writes != null || !thread.equals(shadow.writer) || !thread.initialising.isEmpty()) {
            writeShared(thread, shadow, shadow.writer, key);
        }
        thread.writing = shadow;
        thread.writtenKey = key;
    }

    private void writeShared(ThreadState thread, Shadow shadow, ThreadState last, long key) {
        Writes writes = shadow.writes(last);
        boolean contested = !thread.equals(last);
        if (contested) {
            shadow.writer = thread;
            if (!writes.signalled) {
                signals.signal(last, shadow, EARLIER_WRITERS);
            }
        }
        if (contested || writes.contestedKeys != 0) {
            writes.contestedKeys |= key == WHOLE ? -1 : Shadow.bit(key);
        }
        if (writes.inFlight > 0) {
            boolean otherVariable = writes.inFlight == 1
                    && shadow.equals(last.writing)
                    && key != last.writtenKey
                    && key != WHOLE
                    && last.writtenKey != WHOLE;
            writes.orderUnknown |= !otherVariable;
        }
        if (!thread.initialising.isEmpty()) {
            writes.initialiser = thread.initialising.get(thread.initialising.size() - 1);
        }
        writes.signalled = false;
        writes.inFlight++;
    }

    /** Orders the thread after every write of the object so far, in place of a read that must not race. */
    void dependOn(ThreadState thread, Shadow shadow) {
        ThreadState last = shadow.writer;
        if (last != null) {
            if (!thread.equals(last) && !shadow.writes(last).signalled) {
                shadow.writes(last).signalled = true;
                signals.signal(last, shadow, EARLIER_WRITERS);
            }
            signals.acquire(thread, shadow, EARLIER_WRITERS);
        }
    }

    void useClass(ThreadState thread, int type) {
        signals.acquire(thread, shadows.global(INITIALISATION + type), INITIALISATION + type);
    }

    void initialised(ThreadState thread, int type) {
        signals.signal(thread, shadows.global(INITIALISATION + type), INITIALISATION + type);
    }
}
