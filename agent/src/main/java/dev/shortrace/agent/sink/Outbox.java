package dev.shortrace.agent.sink;

import dev.shortrace.agent.support.AgentThread;
import dev.shortrace.agent.support.Log;
import dev.shortrace.connectors.wire.BatchBuilder;
import dev.shortrace.connectors.wire.BatchEncoder;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The bounded queue of batches from the recorder to the sink, and the thread that empties it. It numbers the events.
 * When it is full it drops the batch and marks a gap, or in lossless mode makes the recorder wait.
 */
public final class Outbox extends AgentThread {
    /** In bytes. */
    private static final int CAPACITY = 8 << 20;

    /** Further room for notes and the like, which matter most when events are being dropped. */
    private static final int RESERVE = BatchEncoder.MAX_BYTES;

    private final Sink sink;
    private final boolean lossless;
    private final Queue<EncodedBatch> waiting = new ConcurrentLinkedQueue<>();
    private final Semaphore room = new Semaphore(CAPACITY);
    private final Semaphore reserve = new Semaphore(RESERVE);
    private final Semaphore ready = new Semaphore(0);

    /** These five belong to the recorder's thread. */
    private long nextIndex;

    /** The events dropped since the last batch of recorded events that was sent. The next one's index skips them. */
    private long skipped;

    private boolean anyRecorded;
    private boolean afterGap;
    private boolean backedUp;

    private volatile boolean opened;
    private volatile boolean failed;
    private volatile boolean done;
    private volatile long written;
    private volatile long stalls;
    private volatile long dropped;

    /** A batch as it is written, the index of the event after it, and the room that it takes up. */
    @SuppressWarnings("ArrayRecordComponent") // Batches are never compared.
    private record EncodedBatch(byte[] bytes, int events, long nextIndex, boolean last, Semaphore room) {}

    public Outbox(Sink sink, boolean lossless) {
        super("sender");
        this.sink = sink;
        this.lossless = lossless;
    }

    /** In lossless mode the program starts only when the sink is ready, lest it block on something that the sink needs. */
    public void begin() {
        start();
        while (lossless && !opened && !done) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
    }

    /** Empties the builder. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the recorder writes these counters.
    public void take(BatchBuilder batch) {
        int events = batch.size();
        byte[] bytes = batch.build(nextIndex + skipped, afterGap && anyRecorded);
        anyRecorded = true;
        skipped += events;
        if (lossless) {
            room.acquireUninterruptibly(bytes.length);
        } else if (!room.tryAcquire(bytes.length)) {
            stalls += backedUp ? 0 : 1;
            dropped += events;
            backedUp = true;
            afterGap = true;
            return;
        }
        afterGap = false;
        nextIndex += skipped;
        skipped = 0;
        send(new EncodedBatch(bytes, events, nextIndex, false, room));
    }

    /**
     * Takes events that order nothing, or returns false if it has no room for them now. They go before a gap that has
     * begun, so they neither make a gap nor cut one in two.
     */
    public boolean offerBeforeGap(EventBatch batch) {
        batch.setFirstIndex(nextIndex);
        byte[] bytes = BatchEncoder.encode(batch);
        if (lossless) {
            reserve.acquireUninterruptibly(bytes.length);
        } else if (!reserve.tryAcquire(bytes.length)) {
            return false;
        }
        nextIndex += batch.size();
        send(new EncodedBatch(bytes, batch.size(), nextIndex, false, reserve));
        return true;
    }

    public boolean isLossless() {
        return lossless;
    }

    public void gap() {
        afterGap = true;
    }

    /** Whether there is no point in recording for now. */
    public boolean isBackedUp() {
        return backedUp || failed;
    }

    public boolean hasRecovered() {
        backedUp &= room.availablePermits() < CAPACITY / 2;
        return !isBackedUp();
    }

    /** Ends the trace. Pass whether the program went on unrecorded. */
    public void end(boolean early) {
        nextIndex += skipped;
        EventBatch marker = new EventBatch();
        marker.setFirstIndex(nextIndex);
        marker.setAfterGap(early);
        marker.setLast(true);
        send(new EncodedBatch(BatchEncoder.encode(marker), 0, nextIndex, true, room));
    }

    /** Waits until the whole trace is delivered, or nothing has been for this long. Returns which. */
    public boolean awaitEnd(Duration patience) {
        long progress = written;
        long since = System.nanoTime();
        while (!done && System.nanoTime() - since < patience.toNanos()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
            if (progress != written) {
                progress = written;
                since = System.nanoTime();
            }
        }
        return done;
    }

    public long stalls() {
        return stalls;
    }

    public long dropped() {
        return dropped + sink.lost();
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only this thread writes the counter.
    public void run() {
        try {
            sink.open();
            opened = true;
            long delivered = 0;
            for (boolean last = false; !last; written++) {
                EncodedBatch batch = next(delivered);
                last = batch.last();
                delivered = batch.nextIndex();
                sink.write(batch.bytes(), batch.events());
                batch.room().release(batch.bytes().length);
            }
            sink.close();
        } catch (IOException | RuntimeException | Error failure) {
            failed = true;
            room.release(Integer.MAX_VALUE / 2);
            reserve.release(Integer.MAX_VALUE / 2);
            Log.warn("recording has stopped, and the program carries on: "
                    + (failure instanceof IOException ? failure.getMessage() : failure));
        } finally {
            done = true;
        }
    }

    /** While it waits, an empty batch now and then keeps the job from ending the trace as idle. */
    private EncodedBatch next(long delivered) throws IOException {
        while (true) {
            try {
                if (ready.tryAcquire(1, TimeUnit.MINUTES)) {
                    return waiting.remove();
                }
                EventBatch heartbeat = new EventBatch();
                heartbeat.setFirstIndex(delivered);
                sink.write(BatchEncoder.encode(heartbeat), 0);
            } catch (InterruptedException e) {
                // Some programs interrupt every thread that they find.
            }
        }
    }

    private void send(EncodedBatch batch) {
        if (!failed) {
            waiting.add(batch);
            ready.release();
        } else {
            batch.room().release(batch.bytes().length);
        }
    }
}
