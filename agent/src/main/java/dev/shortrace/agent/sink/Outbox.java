package dev.shortrace.agent.sink;

import dev.shortrace.agent.Log;
import dev.shortrace.detectors.internal.EventBatch;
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
public final class Outbox extends Thread {
    private static final int CAPACITY = 48;

    private final Sink sink;
    private final boolean lossless;
    private final Queue<EventBatch> waiting = new ConcurrentLinkedQueue<>();
    private final Queue<EventBatch> spare = new ConcurrentLinkedQueue<>();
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

    public Outbox(Sink sink, boolean lossless) {
        super(null, null, "shortrace-sender", 0, false);
        setDaemon(true);
        setContextClassLoader(Outbox.class.getClassLoader());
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

    /** Takes a batch, and returns one to fill next. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the recorder writes these counters.
    public EventBatch exchange(EventBatch batch) {
        batch.setFirstIndex(nextIndex);
        batch.setAfterGap(afterGap && nextIndex > 0);
        nextIndex += batch.size();
        if (lossless) {
            room.acquireUninterruptibly();
        } else if (!room.tryAcquire()) {
            stalls += backedUp ? 0 : 1;
            dropped += batch.size();
            backedUp = true;
            afterGap = true;
            return batch;
        }
        afterGap = false;
        send(batch);
        EventBatch next = spare.poll();
        return next == null ? new EventBatch() : next;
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
        send(marker);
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
                EventBatch batch = next(delivered);
                last = batch.last();
                delivered = batch.firstIndex() + batch.size();
                sink.write(batch);
                spare.add(batch);
                room.release();
            }
            sink.close();
        } catch (IOException | RuntimeException | Error failure) {
            failed = true;
            room.release(Integer.MAX_VALUE / 2);
            Log.warn("recording has stopped, and the program carries on: " + failure);
        } finally {
            done = true;
        }
    }

    /** While it waits, an empty batch now and then keeps the job from ending the trace as idle. */
    private EventBatch next(long delivered) throws IOException {
        while (true) {
            try {
                if (ready.tryAcquire(1, TimeUnit.MINUTES)) {
                    return waiting.remove();
                }
                EventBatch heartbeat = new EventBatch();
                heartbeat.setFirstIndex(delivered);
                sink.write(heartbeat);
            } catch (InterruptedException e) {
                // Some programs interrupt every thread that they find.
            }
        }
    }

    private void send(EventBatch batch) {
        if (!failed) {
            waiting.add(batch);
            ready.release();
        }
    }
}
