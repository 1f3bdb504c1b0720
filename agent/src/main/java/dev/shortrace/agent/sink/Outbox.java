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

    private final Sink sink;
    private final boolean lossless;
    private final Queue<EncodedBatch> waiting = new ConcurrentLinkedQueue<>();
    private final Semaphore room = new Semaphore(CAPACITY);
    private final Semaphore ready = new Semaphore(0);

    /** These three belong to the recorder's thread. */
    private long nextIndex;

    private boolean afterGap;
    private boolean backedUp;

    private volatile boolean opened;
    private volatile boolean failed;
    private volatile boolean done;
    private volatile long written;
    private volatile long stalls;
    private volatile long dropped;

    /** A batch as it is written, and the index of the event after it. */
    @SuppressWarnings("ArrayRecordComponent") // Batches are never compared.
    private record EncodedBatch(byte[] bytes, int events, long nextIndex, boolean last) {}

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
        byte[] bytes = batch.build(nextIndex, afterGap && nextIndex > 0);
        nextIndex += events;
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
        send(new EncodedBatch(bytes, events, nextIndex, false));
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
        EventBatch marker = new EventBatch();
        marker.setFirstIndex(nextIndex);
        marker.setAfterGap(early);
        marker.setLast(true);
        send(new EncodedBatch(BatchEncoder.encode(marker), 0, nextIndex, true));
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
                room.release(batch.bytes().length);
            }
            sink.close();
        } catch (IOException | RuntimeException | Error failure) {
            failed = true;
            room.release(Integer.MAX_VALUE / 2);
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
        }
    }
}
