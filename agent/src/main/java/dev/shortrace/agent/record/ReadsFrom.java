package dev.shortrace.agent.record;

import dev.shortrace.agent.record.Writes.History;
import dev.shortrace.agent.record.Writes.Write;
import dev.shortrace.detectors.Op;
import org.jspecify.annotations.Nullable;

/**
 * Makes sure that a thread comes after the write that it really read, with no lock around any access.
 *
 * <p>A write is recorded before it happens, and is over by its thread's next event. A read is recorded after it happens,
 * and began after its thread's previous event. So a read follows its write in the trace, but when accesses overlap in
 * time, another write may stand between them. Whenever a thread writes a variable that another wrote last, that other
 * thread therefore writes the variable's signal of {@link #EARLIER_WRITERS}; and a read that overlapped a write is
 * followed by a read of that signal. The race itself is still reported, and nothing is predicted from a dependency that
 * the trace got wrong.
 */
final class ReadsFrom {
    /** The key of an access that may touch any part of its object. */
    static final long WHOLE = -1;

    /** The keys of these signals go down from here, one for each history of the object. */
    private static final long EARLIER_WRITERS = -100;

    /** The key of a class's initialisation is this plus the class's number. */
    static final long INITIALISATION = 1L << 56;

    private final Signals signals;
    private final Shadows shadows;

    ReadsFrom(Signals signals, Shadows shadows) {
        this.signals = signals;
        this.shadows = shadows;
    }

    static boolean isOverlapSignal(long key) {
        return key <= EARLIER_WRITERS;
    }

    static boolean isInitialisation(long key) {
        return key > INITIALISATION / 2;
    }

    /** Before each event of a thread: what its previous event began is over. */
    void settle(ThreadState thread, long position) {
        Shadow written = thread.writing;
        if (written != null) {
            written.settledAt = position;
            thread.writing = null;
            if (thread.sharedWrite != null) {
                thread.sharedWrite.settledAt = position;
                thread.sharedWrite = null;
            }
        }
        Shadow read = thread.reading;
        if (read != null) {
            thread.reading = null;
            if (overlapsAnyWrite(thread, read)) {
                dependOn(thread, read, WHOLE);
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
        History history = shadow.writes == null ? null : shadow.writes.find(key);
        if (history != null && (op == Op.READ ? history.overlaps(thread) : history.orderUnknown)) {
            acquireEarlierWriters(thread, shadow, history);
        }
    }

    /** Before a write is in the trace. */
    void write(ThreadState thread, Shadow shadow, long key) {
        if (isAlone(thread, shadow) && thread.initialising.isEmpty()) {
            shadow.writtenKeys |= Writes.mask(key);
        } else {
            writeShared(thread, shadow, writesOf(shadow), key);
        }
        shadow.writer = thread;
        thread.writing = shadow;
    }

    /** Orders the thread after every write of the variable so far, in place of a read that must not race. */
    void dependOn(ThreadState thread, Shadow shadow, long key) {
        if (isAlone(thread, shadow)) {
            return;
        }
        Writes writes = writesOf(shadow);
        dependOn(thread, shadow, key == WHOLE ? writes.rest : writes.find(key));
        if (key == WHOLE && writes.parts != null) {
            for (History part : writes.parts) {
                dependOn(thread, shadow, part);
            }
        }
    }

    void useClass(ThreadState thread, int type) {
        signals.acquire(thread, shadows.global(INITIALISATION + type), INITIALISATION + type);
    }

    void initialised(ThreadState thread, int type) {
        signals.signal(thread, shadows.global(INITIALISATION + type), INITIALISATION + type);
    }

    private void writeShared(ThreadState thread, Shadow shadow, Writes writes, long key) {
        Write write = writeInFlight(thread);
        if (key != WHOLE) {
            overwrite(shadow, writes.separate(key), write);
        } else {
            writes.restKeys = Writes.mask(WHOLE);
            overwrite(shadow, writes.rest, write);
            for (int i = 0; writes.parts != null && i < Writes.PARTS; i++) {
                overwrite(shadow, writes.parts[i], write);
            }
        }
        if (!thread.initialising.isEmpty()) {
            writes.initialiser = thread.initialising.get(thread.initialising.size() - 1);
        }
    }

    private void overwrite(Shadow shadow, @Nullable History history, Write write) {
        if (history == null) {
            return;
        }
        Write last = history.last;
        if (last != null && !last.thread.equals(write.thread)) {
            signalLastWriter(shadow, history, last);
            history.orderUnknown |= last.settledAt == Long.MAX_VALUE;
            history.previous = last;
        }
        history.last = write;
        history.signalled = false;
    }

    private void dependOn(ThreadState thread, Shadow shadow, @Nullable History history) {
        if (history != null && history.last != null) {
            if (!thread.equals(history.last.thread)) {
                signalLastWriter(shadow, history, history.last);
            }
            acquireEarlierWriters(thread, shadow, history);
        }
    }

    private void signalLastWriter(Shadow shadow, History history, Write last) {
        if (!history.signalled) {
            history.signalled = true;
            signals.signal(last.thread, shadow, EARLIER_WRITERS - history.part);
        }
    }

    private void acquireEarlierWriters(ThreadState thread, Shadow shadow, History history) {
        signals.acquire(thread, shadow, EARLIER_WRITERS - history.part);
        if (history.inherits) {
            signals.acquire(thread, shadow, EARLIER_WRITERS - Writes.PARTS);
        }
    }

    private static boolean overlapsAnyWrite(ThreadState thread, Shadow shadow) {
        if (isAlone(thread, shadow)) {
            return false;
        }
        Writes writes = writesOf(shadow);
        boolean overlaps = writes.rest.overlaps(thread);
        for (int i = 0; writes.parts != null && i < Writes.PARTS && !overlaps; i++) {
            History part = writes.parts[i];
            overlaps = part != null && part.overlaps(thread);
        }
        return overlaps;
    }

    /** Whether no other thread has written the object, or depends on its writes. */
    private static boolean isAlone(ThreadState thread, Shadow shadow) {
        return shadow.writes == null && (shadow.writer == null || thread.equals(shadow.writer));
    }

    /** The writes so far were one thread's, whose latest stands for them all. */
    private static Writes writesOf(Shadow shadow) {
        if (shadow.writes == null) {
            Writes writes = new Writes();
            ThreadState writer = shadow.writer;
            if (writer != null) {
                boolean inFlight = shadow.equals(writer.writing);
                Write last = inFlight ? writeInFlight(writer) : new Write(writer);
                last.settledAt = inFlight ? Long.MAX_VALUE : shadow.settledAt;
                writes.rest.last = last;
                writes.restKeys = shadow.writtenKeys;
            }
            shadow.writes = writes;
        }
        return shadow.writes;
    }

    private static Write writeInFlight(ThreadState thread) {
        if (thread.sharedWrite == null) {
            thread.sharedWrite = new Write(thread);
        }
        return thread.sharedWrite;
    }
}
