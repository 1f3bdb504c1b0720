package dev.shortrace.job.trace;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.options.DetectorOptions;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One subtask's detectors on the heap. The subtasks of a TaskManager share one bound equally. Past its share, a subtask
 * saves and drops the detectors that it used least recently, but never the one at work.
 */
final class LiveTraces implements AutoCloseable {
    private static final AtomicInteger SHARERS = new AtomicInteger();
    private static final long MAX_UNSAVED_BYTES = 64 << 20;

    private final Map<String, LiveTrace> byKey = new LinkedHashMap<>(16, 0.75f, true);
    private final TraceStore store;
    private final TraceMetrics metrics;
    private final Consumer<String> selectKey;
    private final long bound;
    private long bytes;

    /** {@code selectKey} points keyed state at a trace. A {@code bound} of zero stands for a share of the heap. */
    LiveTraces(TraceStore store, TraceMetrics metrics, Consumer<String> selectKey, long bound) {
        this.store = store;
        this.metrics = metrics;
        this.selectKey = selectKey;
        this.bound = bound > 0 ? bound : DetectorOptions.heapAllowance();
        SHARERS.incrementAndGet();
    }

    /**
     * The current key's detector, loaded as by {@link TraceStore#load} if need be. Call {@link #settle} or {@link
     * #delete} after use.
     */
    LiveTrace get(String key, String id, Consumer<Report> unreported) throws IOException {
        LiveTrace trace = byKey.get(key);
        if (trace == null) {
            trace = store.load(id, unreported);
            byKey.put(key, trace);
        }
        return trace;
    }

    @Nullable
    LiveTrace ifOnHeap(String key) {
        return byKey.get(key);
    }

    /** Takes note of the current key's growth, and makes room. */
    void settle(String key, LiveTrace trace) throws IOException {
        long share = bound / SHARERS.get();
        bytes += trace.reweigh();
        if (trace.unsavedBytes() > Math.min(MAX_UNSAVED_BYTES, share / 2)) {
            save(trace);
        }
        if (bytes > share && byKey.size() > 1) {
            Iterator<Map.Entry<String, LiveTrace>> eldest = byKey.entrySet().iterator();
            while (bytes > share && byKey.size() > 1) {
                Map.Entry<String, LiveTrace> victim = eldest.next();
                selectKey.accept(victim.getKey());
                store.save(victim.getValue());
                bytes -= victim.getValue().weight();
                eldest.remove();
                metrics.evictions.inc();
            }
            selectKey.accept(key);
        }
        metrics.onHeap(byKey.size(), bytes);
    }

    /** Frees the current key's detector, here and in the store. */
    void delete(String key) throws IOException {
        LiveTrace trace = byKey.remove(key);
        bytes -= trace == null ? 0 : trace.weight();
        store.delete();
        metrics.onHeap(byKey.size(), bytes);
    }

    /** Brings keyed state up to date for a checkpoint. */
    void saveAll() throws IOException {
        for (Map.Entry<String, LiveTrace> entry : byKey.entrySet()) {
            if (entry.getValue().needsSnapshot() || entry.getValue().unsavedBytes() > 0) {
                selectKey.accept(entry.getKey());
                save(entry.getValue());
            }
        }
        metrics.onHeap(byKey.size(), bytes);
    }

    @Override
    public void close() {
        byKey.clear();
        SHARERS.decrementAndGet();
    }

    private void save(LiveTrace trace) throws IOException {
        store.save(trace);
        bytes += trace.reweigh();
    }
}
