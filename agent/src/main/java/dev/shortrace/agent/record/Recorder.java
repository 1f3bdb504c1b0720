package dev.shortrace.agent.record;

import dev.shortrace.agent.confirm.Confirmation;
import dev.shortrace.agent.hooks.RepeatFilter;
import dev.shortrace.agent.hooks.Ring;
import dev.shortrace.agent.hooks.ShadowStack;
import dev.shortrace.agent.instrument.LoadedClasses;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.sink.Outbox;
import dev.shortrace.agent.support.AgentThread;
import dev.shortrace.agent.support.Log;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The thread that empties the ring. It records in <em>stretches</em> that have no hole, and marks a gap between two. A
 * stretch ends with its burst, when the ring or the outbox overflows, or when it has seen too many live objects.
 */
public final class Recorder extends AgentThread {
    private static final long POLL_NANOS = TimeUnit.MICROSECONDS.toNanos(500);
    private static final long IDLE_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
    private static final long REST_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final long FLUSH_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** What one object costs the recorder, about. */
    private static final int OBJECT_BYTES = 112;

    private final Outbox outbox;
    private final Bursts bursts;
    private final TraceBuilder trace;
    private final Translator translator;
    private final TextEventQueue textEvents = new TextEventQueue();
    private final Notes notes = new Notes();
    private final Predicate<List<TextEvent>> groupWriter;
    private final TraceNames names;
    private final int mostObjects;
    private volatile boolean stopping;
    private volatile boolean recordedTheEnd;
    private volatile long overflows;
    private volatile long resets;

    public Recorder(
            Outbox outbox,
            Sites sites,
            LoadedClasses classes,
            Bursts bursts,
            int stackDepth,
            @Nullable Confirmation confirmation) {
        super("recorder");
        this.outbox = outbox;
        this.bursts = bursts;
        Traps traps = confirmation == null ? null : new Traps(confirmation, sites);
        trace = new TraceBuilder(outbox, sites, stackDepth, classes.allSync(), traps);
        translator = new Translator(trace, sites, classes, traps);
        groupWriter = trace::group;
        notes.addCounter("callersOmitted", trace::omittedCallers);
        notes.addCounter("callsTooDeep", ShadowStack::tooDeep);
        names = translator.names();
        mostObjects = (int) Math.min(1 << 20, Runtime.getRuntime().maxMemory() / 16 / OBJECT_BYTES);
    }

    /** Starts the first stretch before it returns. */
    public void begin() {
        notes.sendDue(textEvents, System.nanoTime());
        writeTextEvents();
        Ring.open();
        start();
    }

    /** Ends the trace. The thread ends once all is in the outbox. */
    public void finish() {
        recordedTheEnd = !Ring.isClosed();
        stopping = true;
        Ring.close();
        LockSupport.unpark(this);
    }

    public TextEventQueue textEvents() {
        return textEvents;
    }

    public Notes notes() {
        return notes;
    }

    /** Whether a second thread has ever touched traced data. */
    public boolean sharedData() {
        return translator.sharedData();
    }

    /** How often the program outran this thread. */
    public long overflows() {
        return overflows;
    }

    /** How often the table of objects was full. */
    public long resets() {
        return resets;
    }

    @Override
    public void run() {
        try {
            while (true) {
                long began = System.nanoTime();
                burst(began);
                rest(bursts.restNanos(System.nanoTime() - began));
                if (stopping) {
                    break;
                }
                Ring.open();
            }
            textEvents.add(notes.all());
            writeTextEvents();
        } catch (RuntimeException | Error failure) {
            Ring.close();
            Log.warn("recording has stopped, and the program carries on: " + failure);
        } finally {
            outbox.end(!recordedTheEnd || outbox.isBackedUp());
        }
    }

    private void burst(long began) {
        while (true) {
            stretch(began);
            if (stopping || outbox.isBackedUp() || System.nanoTime() - began >= bursts.lengthNanos()) {
                return;
            }
            Ring.open();
        }
    }

    /** Reads the open ring until it is closed and empty. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only this thread writes the counters.
    private void stretch(long burstBegan) {
        long flushed = System.nanoTime();
        boolean ended = false;
        boolean idle = false;
        while (!Ring.isSpent()) {
            int read = Ring.read(translator);
            writeTextEvents();
            long now = System.nanoTime();
            if (!ended && (stopping || outbox.isBackedUp() || now - burstBegan >= bursts.lengthNanos())) {
                ended = true;
                Ring.close();
            }
            if (translator.tracksMoreThan(mostObjects, outbox.isLossless())) {
                resets++;
                gap();
            }
            if (now - flushed >= FLUSH_NANOS) {
                flushed = now;
                trace.flush();
                RepeatFilter.dropAll();
            }
            if (read == 0 && idle) {
                RepeatFilter.dropAll();
                pause(IDLE_POLL_NANOS);
            } else if (read == 0 || !Ring.isAtChunk()) {
                pause(POLL_NANOS);
            }
            idle = read == 0;
        }
        overflows += ended || stopping ? 0 : 1;
        gap();
    }

    private void writeTextEvents() {
        textEvents.nameWith(names);
        textEvents.drainTo(groupWriter);
    }

    private void gap() {
        writeTextEvents();
        trace.gap();
        translator.forget();
        RepeatFilter.dropAll();
    }

    private void rest(long nanos) {
        long began = System.nanoTime();
        while (!stopping) {
            long left = nanos - (System.nanoTime() - began);
            if (left <= 0 && outbox.hasRecovered()) {
                return;
            }
            translator.collectStarts();
            writeTextEvents();
            RepeatFilter.dropAll();
            pause(left <= 0 ? REST_POLL_NANOS : Math.min(left, REST_POLL_NANOS));
        }
    }

    /** Some programs interrupt every thread that they find. */
    private static void pause(long nanos) {
        Thread.interrupted();
        LockSupport.parkNanos(nanos);
    }
}
