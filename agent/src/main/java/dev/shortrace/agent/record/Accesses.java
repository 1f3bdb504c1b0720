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
final class Accesses {
    /** The key of an access that may touch any part of its object. */
    static final long WHOLE = -1;

    private static final long EARLIER_WRITERS = -30;
    private static final long INITIALISATION = 1L << 56;

    private final Signals signals;
    private final Shadows shadows;

    Accesses(Signals signals, Shadows shadows) {
        this.signals = signals;
        this.shadows = shadows;
    }

    /** Before each event of a thread: what its previous event began is over. */
    void settle(Actor actor, long position) {
        Shadow written = actor.writing;
        if (written != null) {
            written.settle(actor, position);
            actor.writing = null;
        }
        Shadow read = actor.reading;
        if (read != null) {
            actor.reading = null;
            if (read.overlap(actor)) {
                dependOn(actor, read);
            }
        }
    }

    /** Before any access: an object that a class's initialiser wrote may be reached in ways that no hook sees. */
    void reach(Actor actor, Shadow shadow) {
        Writes writes = shadow.writes;
        if (writes != null && writes.initialiser != 0) {
            useClass(actor, writes.initialiser);
        }
    }

    /** After an access is in the trace. A write also stands for the reads after it that the hooks leave out. */
    void recorded(Actor actor, Op op, Shadow shadow, long key) {
        Writes writes = shadow.writes;
        if (writes != null
                && (writes.contestedKeys & Shadow.bit(key)) != 0
                && (op == Op.READ ? shadow.overlap(actor) : writes.tangled)) {
            signals.acquire(actor, shadow, EARLIER_WRITERS);
        }
    }

    /** Before a write is in the trace. */
    void write(Actor actor, Shadow shadow, long key) {
        if (shadow.writer == null) {
            shadow.writer = actor;
        }
        if (shadow.writes != null || !actor.equals(shadow.writer) || !actor.initialising.isEmpty()) {
            writeShared(actor, shadow, shadow.writer, key);
        }
        actor.writing = shadow;
        actor.writtenKey = key;
    }

    private void writeShared(Actor actor, Shadow shadow, Actor last, long key) {
        Writes writes = shadow.writes(last);
        boolean contested = !actor.equals(last);
        if (contested) {
            shadow.writer = actor;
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
            writes.tangled |= !otherVariable;
        }
        if (!actor.initialising.isEmpty()) {
            writes.initialiser = actor.initialising.get(actor.initialising.size() - 1);
        }
        writes.signalled = false;
        writes.inFlight++;
    }

    /** Orders the thread after every write of the object so far, in place of a read that must not race. */
    void dependOn(Actor actor, Shadow shadow) {
        Actor last = shadow.writer;
        if (last != null) {
            if (!actor.equals(last) && !shadow.writes(last).signalled) {
                shadow.writes(last).signalled = true;
                signals.signal(last, shadow, EARLIER_WRITERS);
            }
            signals.acquire(actor, shadow, EARLIER_WRITERS);
        }
    }

    void useClass(Actor actor, int type) {
        signals.acquire(actor, shadows.global(INITIALISATION + type), INITIALISATION + type);
    }

    void initialised(Actor actor, int type) {
        signals.signal(actor, shadows.global(INITIALISATION + type), INITIALISATION + type);
    }
}
