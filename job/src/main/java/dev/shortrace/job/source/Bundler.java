package dev.shortrace.job.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.job.options.JobSpec;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.LongPrimitiveArraySerializer;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gathers records into one {@link Bundle} for each trace. It lets go of all of them, in the order they were begun, when
 * they grow large, after a few milliseconds, and before each checkpoint barrier; so no record is ever in its state.
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState first.
public final class Bundler extends AbstractStreamOperator<Bundle>
        implements OneInputStreamOperator<EventRecord, Bundle> {
    private static final long serialVersionUID = 1L;
    private static final Logger LOGGER = LoggerFactory.getLogger(Bundler.class);

    private static final int FLUSH_BYTES = 256 << 10;
    private static final int RECORD_OVERHEAD = 16;
    private static final long LINGER_MILLIS = 20;
    private static final int MAX_ERROR_BYTES = 8 << 10;

    private final JobSpec spec;

    private transient ListState<long[]> positions;
    private transient PartitionLosses partitions;
    private transient Counter lossCounter;
    private transient Map<String, OpenBundle> openBundles;
    private transient @Nullable OpenBundle latest;
    private transient long bytes;
    private transient boolean timerSet;

    public Bundler(JobSpec spec) {
        this.spec = spec;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        positions = context.getOperatorStateStore()
                .getUnionListState(new ListStateDescriptor<>("positions", LongPrimitiveArraySerializer.INSTANCE));
        partitions = new PartitionLosses();
        partitions.restore(positions.get());
        lossCounter = getMetricGroup().addGroup("shortrace").counter("partitionLosses");
        openBundles = new LinkedHashMap<>();
    }

    @Override
    public void processElement(StreamRecord<EventRecord> element) {
        EventRecord record = element.getValue();
        switch (record.kind()) {
            case DATA -> add(record);
            case START -> begin(record);
            case LOSS -> announceLoss(record);
        }
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) {
        flush();
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        positions.update(partitions.save());
    }

    @Override
    public void finish() {
        flush();
    }

    private void add(EventRecord record) {
        OpenBundle open = latest;
        if (open == null || open.partition != record.partition() || !Arrays.equals(open.key, record.key())) {
            open = openBundleFor(record);
            latest = open;
        }
        bytes += open.add(record);
        if (bytes >= FLUSH_BYTES) {
            flush();
        } else if (!timerSet) {
            flushSoon();
        }
    }

    /** A key that is not UTF-8 is spelt in hex, because decoding it could give two traces one id. */
    private static String traceOf(byte @Nullable [] key) {
        if (key == null || key.length > Topics.MAX_KEY_BYTES) {
            return Bundle.NO_TRACE;
        }
        String text = new String(key, UTF_8);
        return text.indexOf('\uFFFD') < 0 || Arrays.equals(text.getBytes(UTF_8), key)
                ? text
                : "0x" + HexFormat.of().formatHex(key);
    }

    private void begin(EventRecord start) {
        if (partitions.begin(start.partition(), start.offset())) {
            LOGGER.info("Reading {}-{} from offset {}", spec.topics().events(), start.partition(), start.offset());
        }
    }

    /** Whole traces may have gone, so the loss is reported on its own as well as in the traces that go on. */
    private void announceLoss(EventRecord loss) {
        flush();
        LOGGER.warn("Events are lost: {}", loss.lossCause());
        partitions.of(loss.partition()).add();
        lossCounter.inc();
        output.collect(new StreamRecord<>(Bundle.ofLoss(loss.partition(), loss.lossCause())));
    }

    private OpenBundle openBundleFor(EventRecord record) {
        String trace = traceOf(record.key());
        OpenBundle open = openBundles.get(trace);
        if (open != null && open.partition == record.partition()) {
            return open;
        }
        if (open != null) {
            flush();
        }
        // A trace that had begun in the loss and then kept silent for longer would have ended anyway.
        Duration reach = spec.idleTimeout();
        PartitionLosses.Losses losses = partitions.of(record.partition());
        boolean nearLoss = losses.count > 0
                && (losses.millisSinceResuming(record.timestamp()) <= reach.toMillis() || reach.isZero());
        open = new OpenBundle(record, losses.count, nearLoss);
        openBundles.put(trace, open);
        return open;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A timer that throws fails the task.
    private void flushSoon() {
        timerSet = true;
        long due = getProcessingTimeService().getCurrentProcessingTime() + LINGER_MILLIS;
        getProcessingTimeService().registerTimer(due, time -> {
            timerSet = false;
            flush();
        });
    }

    private void flush() {
        openBundles.forEach((trace, open) -> output.collect(new StreamRecord<>(open.seal(trace))));
        openBundles.clear();
        latest = null;
        bytes = 0;
    }

    private static final class OpenBundle {
        final byte @Nullable [] key;
        final int partition;
        private final long losses;
        private final boolean nearLoss;
        private final Bundle.Builder records = new Bundle.Builder();
        private @Nullable String error;

        OpenBundle(EventRecord first, long losses, boolean nearLoss) {
            this.key = first.key();
            this.partition = first.partition();
            this.losses = losses;
            this.nearLoss = nearLoss;
        }

        /** Returns the bytes that the record adds. */
        int add(EventRecord record) {
            byte[] value = record.value();
            byte[] header = record.error();
            records.add(record.offset(), value);
            if (header != null && error == null) {
                error = new String(header, 0, Math.min(header.length, MAX_ERROR_BYTES), UTF_8);
            }
            return RECORD_OVERHEAD + (value == null ? 0 : value.length);
        }

        Bundle seal(String trace) {
            return records.build(trace, partition, losses, nearLoss, error);
        }
    }
}
