package dev.shortrace.job.trace;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.connectors.wire.RecordDecoder;
import dev.shortrace.detectors.Settings;
import dev.shortrace.events.EventBatch;
import dev.shortrace.job.state.StateFields;
import dev.shortrace.job.state.StateFormat;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.IntSerializer;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.api.common.typeutils.base.array.LongPrimitiveArraySerializer;

/**
 * Keeps what restores the current key's detector: a snapshot, then a log of the steps since.
 *
 * <pre>
 * extent     version, the chunk after the snapshot, the chunk after the log, the log's cost
 * settings   those that the log was written under
 * chunks     | snapshot ...          | kind length bytes | kind length bytes | ...
 * </pre>
 */
final class TraceStore {
    /** The state that exactly the open traces have, at each checkpoint. */
    static final String EXTENT = "extent";

    private static final int RECORD = 0;
    private static final int GAP = 1;
    /** What loading one more chunk costs, in bytes of log. It keeps a slow trace from gathering millions of them. */
    private static final int CHUNK_COST = 1024;

    private final Settings wanted;
    private final ValueState<long[]> extent;
    private final ValueState<byte[]> settings;
    private final ChunkedState chunks;
    private final RecordDecoder decoder = new RecordDecoder();
    private final EventBatch batch = new EventBatch();

    TraceStore(RuntimeContext context, Settings wanted) {
        this.wanted = wanted;
        extent = context.getState(new ValueStateDescriptor<>(EXTENT, LongPrimitiveArraySerializer.INSTANCE));
        settings = context.getState(new ValueStateDescriptor<>("settings", BytePrimitiveArraySerializer.INSTANCE));
        chunks = new ChunkedState(context.getMapState(
                new MapStateDescriptor<>("chunks", IntSerializer.INSTANCE, BytePrimitiveArraySerializer.INSTANCE)));
    }

    /**
     * The trace as it was stored, or a new one. A trace keeps the detector and window that it began with, and takes on
     * the job's other settings.
     *
     * <p>Version 1 has the same layout, but the release that wrote it looked only for races. The other findings in its
     * log go to {@code unreported}, because the rebuilt detector has counted them and would never report them again.
     */
    LiveTrace load(String id, Consumer<Report> unreported) throws IOException {
        long[] saved = extent.value();
        if (saved == null) {
            return new LiveTrace(new TraceAnalysis(id, wanted), wanted, 0);
        }
        boolean racesOnly = StateFormat.TRACE_LOG.check(saved[0]) == 1;
        Settings old = SettingsCodec.decode(settings.value());
        Settings next = wanted.withAlgorithm(old.algorithm()).withWindow(old.window());
        if (old.equals(next) && !racesOnly) {
            return new LiveTrace(rebuild(id, old, saved, report -> {}), old, saved[3]);
        }
        Consumer<Report> replayed = report -> {
            if (racesOnly && report.asFinding().isPresent() && report.asRace().isEmpty()) {
                unreported.accept(report);
            }
        };
        writeSnapshot(rebuild(id, old, saved, replayed), next);
        return new LiveTrace(rebuild(id, next, extent.value(), report -> {}), next, 0);
    }

    /** Brings the stored trace up to the live one. */
    void save(LiveTrace trace) throws IOException {
        if (trace.needsSnapshot()) {
            writeSnapshot(trace.analysis(), trace.settings());
            trace.saved(0);
        } else if (!trace.unsaved().isEmpty()) {
            appendLog(trace);
        }
    }

    void delete() throws IOException {
        long[] saved = extent.value();
        if (saved != null) {
            chunks.remove(0, (int) saved[2]);
            extent.clear();
            settings.clear();
        }
    }

    private void writeSnapshot(TraceAnalysis analysis, Settings from) throws IOException {
        long[] saved = extent.value();
        ChunkedState.Output out = chunks.write(0);
        analysis.save(out);
        int end = out.finish();
        chunks.remove(end, saved == null ? 0 : (int) saved[2]);
        settings.update(SettingsCodec.encode(from));
        extent.update(new long[] {StateFormat.TRACE_LOG.version(), end, end, 0});
    }

    private void appendLog(LiveTrace trace) throws IOException {
        long[] saved = extent.value();
        if (saved == null) {
            saved = new long[] {StateFormat.TRACE_LOG.version(), 0, 0, 0};
            settings.update(SettingsCodec.encode(trace.settings()));
        }
        ChunkedState.Output chunkOut = chunks.write((int) saved[2]);
        DataOutputStream out = new DataOutputStream(chunkOut);
        for (LiveTrace.Step step : trace.unsaved()) {
            out.writeByte(step.isGap() ? GAP : RECORD);
            StateFields.writeBytes(out, step.bytes());
        }
        long cost = saved[3] + out.size() + CHUNK_COST;
        extent.update(new long[] {StateFormat.TRACE_LOG.version(), saved[1], chunkOut.finish(), cost});
        trace.saved(cost);
    }

    private TraceAnalysis rebuild(String id, Settings under, long[] saved, Consumer<Report> replayed)
            throws IOException {
        TraceAnalysis analysis = saved[1] == 0
                ? new TraceAnalysis(id, under)
                : TraceAnalysis.restore(id, under, chunks.read(0, (int) saved[1]));
        DataInputStream log = new DataInputStream(chunks.read((int) saved[1], (int) saved[2]));
        for (int kind = log.read(); kind >= 0; kind = log.read()) {
            byte[] bytes = Objects.requireNonNull(StateFields.readBytes(log));
            if (kind == GAP) {
                analysis.gap(new String(bytes, StandardCharsets.UTF_8), replayed);
            } else {
                decoder.decode(bytes, batch);
                analysis.accept(batch, replayed);
            }
        }
        return analysis;
    }
}
