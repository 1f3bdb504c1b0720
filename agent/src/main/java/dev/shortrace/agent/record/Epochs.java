package dev.shortrace.agent.record;

import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;

/**
 * Lets one signal stand for all the releases that a thread makes with no other event of the trace between them. Such a run
 * is an <em>epoch</em>. Libraries release far more often than their threads touch traced data, and most of what they
 * release no other thread ever acquires. The order is exactly that which a signal for each release would give.
 */
final class Epochs {
    private static final int CACHE_BITS = 12;

    private final TraceBuilder trace;
    private final Shadows shadows;

    /** Three words each: a thread, the stand-in for another, and the latest epoch of that one which it has acquired. */
    private final long[] acquired = new long[3 << CACHE_BITS];

    /** The signal of an epoch is its number on its thread's stand-in. */
    record Epoch(Shadow standIn, long number) {}

    Epochs(TraceBuilder trace, Shadows shadows) {
        this.trace = trace;
        this.shadows = shadows;
    }

    /** The thread's present epoch, whose signal is in the trace. */
    Epoch release(ThreadState thread) {
        Epoch epoch = thread.epoch;
        if (epoch == null || thread.epochIsOver) {
            epoch = epoch == null ? new Epoch(shadows.newStandIn(), 0) : new Epoch(epoch.standIn, epoch.number + 1);
            trace.signal(thread, Op.VOLATILE_WRITE.code() | Actions.INCIDENTAL, epoch.standIn, epoch.number, "");
            thread.epoch = epoch;
            thread.epochIsOver = false;
        }
        return epoch;
    }

    /** Whether the thread is known to come after the epoch already. */
    boolean hasAcquired(ThreadState thread, Epoch epoch) {
        int at = slot(thread, epoch);
        return (thread.epoch != null && thread.epoch.standIn.equals(epoch.standIn))
                || (acquired[at] == thread.serial
                        && acquired[at + 1] == epoch.standIn.id
                        && acquired[at + 2] >= epoch.number);
    }

    void acquire(ThreadState thread, Epoch epoch, String label) {
        int at = slot(thread, epoch);
        acquired[at] = thread.serial;
        acquired[at + 1] = epoch.standIn.id;
        acquired[at + 2] = epoch.number;
        trace.signal(thread, Op.VOLATILE_READ.code() | Actions.INCIDENTAL, epoch.standIn, epoch.number, label);
    }

    private static int slot(ThreadState thread, Epoch epoch) {
        return 3 * (int) (((thread.serial << 32 | epoch.standIn.id) * 0x9E3779B97F4A7C15L) >>> (64 - CACHE_BITS));
    }
}
