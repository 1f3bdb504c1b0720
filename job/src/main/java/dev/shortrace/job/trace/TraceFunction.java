package dev.shortrace.job.trace;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.options.DetectorOptions;
import dev.shortrace.analysis.options.Quantities;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.options.JobSpec;
import dev.shortrace.job.sink.OutputRecord;
import dev.shortrace.job.source.Bundle;
import dev.shortrace.job.trace.TraceStatus.Phase;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows each trace from its first record until it is forgotten. {@link RecordProcessor} judges the records; this class keeps
 * the {@link TraceStatus} and the trace's one timer.
 *
 * <p>Silence is added up in short steps, each counted at its planned length and only if the job was running when it
 * began. So neither a restart nor a suspended machine makes a trace idle.
 */
@SuppressWarnings("NullAway.Init") // The operator calls start first.
final class TraceFunction extends KeyedProcessFunction<String, Bundle, OutputRecord> {
    private static final long serialVersionUID = 1L;
    private static final Logger LOGGER = LoggerFactory.getLogger(TraceFunction.class);

    /** How long an ended trace's id is remembered: Kafka's default retention. */
    static final Duration MEMORY = Duration.ofDays(7);

    private static final int IDLE_STEPS = 8;

    private final JobSpec spec;

    private transient ValueState<byte[]> statuses;
    private transient TraceMetrics metrics;
    private transient LiveTraces traces;
    private transient RecordProcessor processor;
    private transient long startedAt;

    TraceFunction(JobSpec spec) {
        this.spec = spec;
    }

    void start(Consumer<String> selectKey, long openTraces, long now) {
        statuses = getRuntimeContext()
                .getState(new ValueStateDescriptor<>("status", BytePrimitiveArraySerializer.INSTANCE));
        metrics = new TraceMetrics(getRuntimeContext().getMetricGroup());
        metrics.liveTraces.set(openTraces);
        TraceStore store = new TraceStore(getRuntimeContext(), fitted(spec.settings()));
        traces = new LiveTraces(store, metrics, selectKey, spec.maxLiveState());
        processor = new RecordProcessor(traces, metrics);
        startedAt = now;
    }

    void saveAll() throws IOException {
        traces.saveAll();
    }

    @Override
    public void processElement(Bundle bundle, Context context, Collector<OutputRecord> out) throws IOException {
        if (bundle.trace().equals(Bundle.NO_TRACE)) {
            processor.takeKeyless(bundle, out);
            return;
        }
        byte[] saved = statuses.value();
        TraceStatus status = saved == null ? processor.begin(bundle) : TraceStatus.decode(saved);
        Phase before = status.phase;
        processor.take(bundle, status, out);

        TimerService timers = context.timerService();
        if (status.phase == Phase.OPEN) {
            long step = activeStep();
            if (!status.active && step > 0) {
                setTimer(timers, status, step);
            }
            status.active = step > 0;
        } else if (status.phase != before || status.phase == Phase.STOPPED) {
            remember(timers, status, status.phase != before);
        }
        byte[] changed = status.encode();
        if (!Arrays.equals(changed, saved)) {
            statuses.update(changed);
        }
    }

    @Override
    public void onTimer(long time, OnTimerContext context, Collector<OutputRecord> out) throws IOException {
        TraceStatus status = TraceStatus.decode(statuses.value());
        if (status.phase != Phase.OPEN) {
            statuses.clear();
            return;
        }
        String key = context.getCurrentKey();
        if (status.active) {
            reportProgress(key, status, out);
        }
        boolean counts = !status.active && status.timerSetAt >= startedAt;
        status.quietMillis = counts ? status.quietMillis + (status.timerAt - status.timerSetAt) : 0;
        status.active = false;
        status.timerAt = 0;
        long idle = spec.idleTimeout().toMillis();
        if (idle > 0 && status.quietMillis >= idle) {
            processor.endIdle(key, status, out);
            remember(context.timerService(), status, true);
        } else if (idle > 0) {
            setTimer(context.timerService(), status, idleStep());
        }
        statuses.update(status.encode());
    }

    @Override
    public void close() {
        if (traces != null) {
            traces.close();
        }
    }

    private static Settings fitted(Settings settings) {
        long allowance = DetectorOptions.heapAllowance();
        if (settings.maxState() > allowance && settings.maxState() != Long.MAX_VALUE) {
            LOGGER.warn("--max-state is lowered to {} to fit the heap", Quantities.bytes(allowance));
        }
        return settings.withMaxState(Math.min(allowance, settings.maxState()));
    }

    /** A detector that has been evicted is not loaded just for this. */
    private void reportProgress(String key, TraceStatus status, Collector<OutputRecord> out) {
        LiveTrace trace = traces.ifOnHeap(key);
        if (trace != null) {
            Report.Progress progress = trace.analysis().progress();
            metrics.count(progress.totals(), status);
            if (!spec.progressInterval().isZero()) {
                out.collect(OutputRecord.report(progress));
            }
        }
    }

    /** A stopped trace that goes on sending stays remembered, or it would get a second summary after a week. */
    private void remember(TimerService timers, TraceStatus status, boolean justEnded) {
        status.active = false;
        if (justEnded || timers.currentProcessingTime() - status.timerSetAt > MEMORY.toMillis() / 2) {
            setTimer(timers, status, MEMORY.toMillis());
        }
    }

    /** The time from a record to the next timer; 0 if no timer is needed. */
    private long activeStep() {
        long progress = spec.progressInterval().toMillis();
        if (spec.idleTimeout().isZero()) {
            return progress;
        }
        return progress == 0 ? idleStep() : Math.min(progress, idleStep());
    }

    private long idleStep() {
        return (spec.idleTimeout().toMillis() + IDLE_STEPS - 1) / IDLE_STEPS;
    }

    private static void setTimer(TimerService timers, TraceStatus status, long delay) {
        if (status.timerAt != 0) {
            timers.deleteProcessingTimeTimer(status.timerAt);
        }
        status.timerSetAt = timers.currentProcessingTime();
        status.timerAt = status.timerSetAt + delay;
        timers.registerProcessingTimeTimer(status.timerAt);
    }
}
