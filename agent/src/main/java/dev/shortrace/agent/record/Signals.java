package dev.shortrace.agent.record;

import dev.shortrace.agent.record.Shadow.Sync;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Records hard edges. A signal is an object and a key. A read that could teach its thread nothing is left out, as most
 * are.
 *
 * <p>A signal may be written on behalf of any thread at any time: that only orders more of it than need be.
 */
final class Signals {
    private static final long AFTER_ALL = -20;
    private static final long BEFORE_ALL = -21;
    private static final int MOST_UNSIGNALLED = 4096;
    private static final int CACHE_BITS = 10;

    private final TraceBuilder trace;
    private final Shadows shadows;
    private final @Nullable SignalLabels labels;
    private final boolean own;
    private final Epochs epochs;

    /** Recent reads, four words each: the thread, the object, the key, and the object's count of signals. */
    private final long[] reads = new long[4 << CACHE_BITS];

    private final List<ThreadState> unsignalled = new ArrayList<>();
    private long broadcasts;

    /** Where one thread stands with the signals that concern all threads. */
    static final class Progress {
        /** Whether it has acted since it last signalled to the threads that come after all. */
        boolean unsignalled;

        /** How many of the events that come before all it has been ordered after. */
        long broadcastsSeen;

        void clear() {
            unsignalled = false;
            broadcastsSeen = 0;
        }
    }

    private Signals(TraceBuilder trace, Shadows shadows, @Nullable SignalLabels labels) {
        this.trace = trace;
        this.shadows = shadows;
        this.labels = labels;
        this.own = labels == null;
        this.epochs = new Epochs(trace, shadows);
    }

    /** The signals of the full trace, all of which are incidental. */
    static Signals full(TraceBuilder trace, Shadows shadows, SignalLabels labels) {
        return new Signals(trace, shadows, labels);
    }

    /** The signals of the own trace. */
    static Signals own(TraceBuilder trace, Shadows shadows) {
        return new Signals(trace, shadows, null);
    }

    static boolean isBroadcast(long key) {
        return key == AFTER_ALL || key == BEFORE_ALL;
    }

    /** The thread's own release, which housekeeping does without. */
    void release(ThreadState thread, Shadow shadow, long key) {
        if (!thread.isInHousekeeping()) {
            signal(thread, shadow, key);
        }
    }

    /**
     * A compare-and-set is about to be tried, and releases only if it succeeds. The thread's next event tells. Whoever
     * acquires the signal before that may have seen the new value, and so settles it as a success.
     */
    void releaseConditionally(ThreadState thread, Shadow shadow, long key) {
        if (!thread.isInHousekeeping()) {
            Sync sync = syncOf(shadow);
            if (sync.undecided == null) {
                sync.undecided = new ArrayList<>(2);
            }
            sync.undecided.add(thread);
            thread.conditional = shadow;
            thread.conditionalKey = key;
        }
    }

    /** Settles the thread's conditional release. */
    void decide(ThreadState thread, boolean succeeded) {
        Shadow shadow = Objects.requireNonNull(thread.conditional);
        thread.conditional = null;
        Objects.requireNonNull(syncOf(shadow).undecided).remove(thread);
        if (succeeded) {
            signal(thread, shadow, thread.conditionalKey);
        }
    }

    void signal(ThreadState thread, Shadow shadow, long key) {
        Sync sync = syncOf(shadow);
        if (sync.isUnreleased()) {
            sync.soleSignaller = thread;
        } else if (!thread.equals(sync.soleSignaller)) {
            sync.soleSignaller = null;
        }
        if (!own && (sync.epoch == null || (sync.epochKey == key && follows(thread, sync, sync.epoch)))) {
            // The new epoch comes after the old one, and so can take its place.
            sync.epoch = epochs.release(thread);
            sync.epochKey = key;
            sync.afterEpoch = thread;
            return;
        }
        sync.signals++;
        sync.keys |= Shadow.bit(key);
        trace.signal(thread, Op.VOLATILE_WRITE.code() | mark(), shadow, key, "");
    }

    void acquire(ThreadState thread, Shadow shadow, long key) {
        if (addsNoOrder(thread, shadow)) {
            return;
        }
        List<ThreadState> undecided = syncOf(shadow).undecided;
        for (int i = undecided == null ? -1 : undecided.size() - 1; undecided != null && i >= 0; i--) {
            if (undecided.get(i).conditionalKey == key) {
                decide(undecided.get(i), true);
            }
        }
        Sync sync = syncOf(shadow);
        Epochs.Epoch epoch = sync.epoch;
        if (epoch != null && sync.epochKey == key && !thread.equals(sync.afterEpoch)) {
            sync.afterEpoch = thread;
            if (!epochs.hasAcquired(thread, epoch)) {
                epochs.acquire(thread, epoch, label(thread, shadow, key));
            }
        }
        if ((sync.keys & Shadow.bit(key)) != 0) {
            readSignal(thread, shadow, key, sync.signals);
        }
    }

    private boolean follows(ThreadState thread, Sync sync, Epochs.Epoch epoch) {
        return thread.equals(sync.afterEpoch) || epochs.hasAcquired(thread, epoch);
    }

    private String label(ThreadState thread, Shadow shadow, long key) {
        return labels == null ? "" : labels.of(thread, shadow, key);
    }

    private void readSignal(ThreadState thread, Shadow shadow, long key, int signals) {
        long hash = ((thread.serial * 31 + shadow.id) * 0x632BE5AB + key) * 0x9E3779B97F4A7C15L;
        int at = (int) (hash >>> (64 - CACHE_BITS)) << 2;
        if (reads[at + 3] != signals
                || reads[at] != thread.serial
                || reads[at + 1] != shadow.id
                || reads[at + 2] != key) {
            reads[at] = thread.serial;
            reads[at + 1] = shadow.id;
            reads[at + 2] = key;
            reads[at + 3] = signals;
            trace.signal(thread, Op.VOLATILE_READ.code() | mark(), shadow, key, label(thread, shadow, key));
        }
    }

    boolean addsNoOrder(ThreadState thread, Shadow shadow) {
        Sync sync = own ? shadow.ownSync : shadow.sync;
        return sync == null
                || ((sync.isUnreleased() || thread.equals(sync.soleSignaller))
                        && (sync.undecided == null || sync.undecided.isEmpty()));
    }

    /** Before each event of a thread. */
    void beforeEvent(ThreadState thread) {
        Progress progress = progressOf(thread);
        if (!progress.unsignalled) {
            if (unsignalled.size() == MOST_UNSIGNALLED) {
                signalForAll();
            }
            progress.unsignalled = true;
            unsignalled.add(thread);
        }
        if (progress.broadcastsSeen != broadcasts) {
            progress.broadcastsSeen = broadcasts;
            acquire(thread, shadows.global(BEFORE_ALL), BEFORE_ALL);
        }
    }

    void afterAll(ThreadState thread) {
        signalForAll();
        acquire(thread, shadows.global(AFTER_ALL), AFTER_ALL);
    }

    void beforeAll(ThreadState thread) {
        signal(thread, shadows.global(BEFORE_ALL), BEFORE_ALL);
        broadcasts++;
    }

    void clear() {
        unsignalled.clear();
        broadcasts = 0;
    }

    private int mark() {
        return own ? Actions.ASSUMED : Actions.INCIDENTAL;
    }

    private Sync syncOf(Shadow shadow) {
        return own ? shadow.ownSync() : shadow.sync();
    }

    private Progress progressOf(ThreadState thread) {
        return own ? thread.ownProgress : thread.progress;
    }

    private void signalForAll() {
        for (ThreadState thread : unsignalled) {
            if (progressOf(thread).unsignalled) {
                progressOf(thread).unsignalled = false;
                signal(thread, shadows.global(AFTER_ALL), AFTER_ALL);
            }
        }
        unsignalled.clear();
    }
}
