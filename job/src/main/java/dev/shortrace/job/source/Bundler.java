package dev.shortrace.job.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.job.options.JobSpec;
import java.io.IOException;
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
    private transient OffsetTracker tracker;
    private transient Counter losses;
    private transient Map<String, OpenBundle> openBundles;
    private transient @Nullable OpenBundle latest;
    private transient @Nullable TopicAdmin admin;
    private transient long bytes;
    private transient boolean timerSet;

    public Bundler(JobSpec spec) {
        this.spec = spec;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        positions = context.getOperatorStateStore()
                .getUnionListState(new ListStateDescriptor<>("positions", LongPrimitiveArraySerializer.INSTANCE));
        tracker = new OffsetTracker(this::oldestOffset);
        tracker.restore(positions.get());
        losses = getMetricGroup().addGroup("shortrace").counter("partitionLosses");
        openBundles = new LinkedHashMap<>();
    }

    @Override
    public void processElement(StreamRecord<EventRecord> element) throws IOException {
        EventRecord record = element.getValue();
        OpenBundle open = latest;
        boolean same = open != null && open.partition == record.partition() && Arrays.equals(open.key, record.key());
        OffsetTracker.Position position = open != null && same ? open.position : tracker.position(record.partition());
        long expected = position.next;
        if (tracker.advance(position, record)) {
            announceLoss(record, expected);
            same = false;
        }
        if (open == null || !same) {
            open = openBundleFor(record, position);
            latest = open;
        }
        bytes += open.add(record);
        if (bytes >= FLUSH_BYTES) {
            flush();
        } else if (!timerSet) {
            flushSoon();
        }
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) {
        flush();
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        positions.update(tracker.save());
    }

    @Override
    public void finish() {
        flush();
    }

    @Override
    public void close() throws Exception {
        if (admin != null) {
            admin.close();
        }
        super.close();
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

    /** Whole traces may have gone, so the loss is reported on its own as well as in the traces that go on. */
    private void announceLoss(EventRecord record, long expected) {
        flush();
        String partition = spec.topics().events() + "-" + record.partition();
        if (expected == 0) {
            LOGGER.info("Reading {} from offset {}", partition, record.offset());
            return;
        }
        String cause = record.offset() > expected
                ? "retention removed offsets " + expected + " to " + (record.offset() - 1) + " of " + partition
                        + " before they were read"
                : partition + " went back from offset " + expected + " to " + record.offset();
        LOGGER.warn("Events are lost: {}", cause);
        losses.inc();
        output.collect(new StreamRecord<>(Bundle.ofLoss(record.partition(), cause)));
    }

    private OpenBundle openBundleFor(EventRecord record, OffsetTracker.Position position) {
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
        boolean nearLoss =
                position.losses > 0 && (reach.isZero() || record.timestamp() - position.resumedAt <= reach.toMillis());
        open = new OpenBundle(record, position, nearLoss);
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

    private long oldestOffset(int partition) throws IOException {
        if (admin == null) {
            admin = new TopicAdmin(spec.kafka());
        }
        return admin.oldestOffset(spec.topics().events(), partition);
    }

    private static final class OpenBundle {
        final byte @Nullable [] key;
        final int partition;
        final OffsetTracker.Position position;
        private final long losses;
        private final boolean nearLoss;
        private final Bundle.Builder records = new Bundle.Builder();
        private @Nullable String error;

        OpenBundle(EventRecord first, OffsetTracker.Position position, boolean nearLoss) {
            this.key = first.key();
            this.partition = first.partition();
            this.position = position;
            this.losses = position.losses;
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
