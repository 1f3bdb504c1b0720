package dev.shortrace.job.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.report.ReportJson;
import dev.shortrace.connectors.wire.BatchEncoder;
import dev.shortrace.connectors.wire.RecordDecoder;
import dev.shortrace.detectors.Settings;
import dev.shortrace.events.EventBatch;
import dev.shortrace.job.Specs;
import dev.shortrace.job.sink.OutputRecord;
import dev.shortrace.job.source.Bundle;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Metric;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.clusterframework.types.ResourceID;
import org.apache.flink.runtime.executiongraph.ExecutionAttemptID;
import org.apache.flink.runtime.metrics.groups.TaskManagerMetricGroup;
import org.apache.flink.runtime.metrics.util.TestingMetricRegistry;
import org.apache.flink.runtime.operators.testutils.MockEnvironment;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.runtime.state.storage.JobManagerCheckpointStorage;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.MockOutput;

/** The detectors' operator on RocksDB, with a clock that the test moves. */
final class OperatorHarness implements AutoCloseable {
    final List<Report> reports = new ArrayList<>();
    final List<OutputRecord> deadLetters = new ArrayList<>();

    private final Map<String, Metric> metrics = new HashMap<>();
    private final long maxLiveState;
    private MockEnvironment environment;
    private KeyedOneInputStreamOperatorTestHarness<String, Bundle, OutputRecord> harness;
    private long now = 1_000;
    private long offset;
    private final Queue<RuntimeException> outputFailures = new ArrayDeque<>();
    private final List<OutputRecord> output = new ArrayList<>();

    OperatorHarness(Settings settings, long maxLiveState) throws Exception {
        this.maxLiveState = maxLiveState;
        open(settings, null);
    }

    static byte[] text(String... lines) {
        return String.join("\n", lines).getBytes(UTF_8);
    }

    static byte[] numbered(long firstIndex, String... lines) throws IOException {
        EventBatch batch = new EventBatch();
        new RecordDecoder().decode(text(lines), batch);
        batch.setFirstIndex(firstIndex);
        return BatchEncoder.encode(batch);
    }

    void send(String trace, byte[]... values) throws Exception {
        send(trace, 0, 0, false, values);
    }

    void send(String trace, int partition, long losses, boolean nearLoss, byte[]... values) throws Exception {
        Bundle.Builder records = new Bundle.Builder();
        for (byte[] value : values) {
            records.add(offset++, value);
        }
        harness.processElement(records.build(trace, partition, losses, nearLoss, null), now);
        drain();
    }

    void failNextOutput(RuntimeException failure) {
        outputFailures.add(failure);
    }

    /** Lets time go by with the job running. */
    void pass(Duration time) throws Exception {
        for (long end = now + time.toMillis(); now < end; ) {
            jump(Duration.ofMillis(Math.min(1000, end - now)));
        }
    }

    /** Moves the clock at a stroke, as when the machine was suspended. */
    void jump(Duration time) throws Exception {
        now += time.toMillis();
        harness.setProcessingTime(now);
        drain();
    }

    OperatorSubtaskState checkpoint() throws Exception {
        harness.prepareSnapshotPreBarrier(++offset);
        return harness.snapshot(offset, now);
    }

    /** Takes a checkpoint, is down for a while, and comes back from it. */
    void restart(Settings settings, Duration outage) throws Exception {
        OperatorSubtaskState state = checkpoint();
        close();
        now += outage.toMillis();
        open(settings, state);
    }

    /** The reports but for progress, each as its trace and its kind. */
    List<String> story() {
        return reports.stream()
                .filter(report -> !report.isProgress())
                .map(report -> report.trace() + " " + report.getClass().getSimpleName())
                .toList();
    }

    <T extends Report> List<T> all(Class<T> kind) {
        return reports.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    long metric(String name) {
        Metric metric = metrics.get(name);
        return metric instanceof Counter counter ? counter.getCount() : (Long) ((Gauge<?>) metric).getValue();
    }

    /** The names of the states that hold anything. */
    List<String> statesInUse() {
        return Stream.of("status", "extent", "settings", "chunks")
                .filter(name -> {
                    try (Stream<Object> keys =
                            harness.getOperator().getKeyedStateBackend().getKeys(name, VoidNamespace.INSTANCE)) {
                        return keys.findAny().isPresent();
                    }
                })
                .toList();
    }

    void overwriteStatus(String trace, byte[] status) throws Exception {
        harness.getOperator().setCurrentKey(trace);
        harness.getOperator()
                .getKeyedStateBackend()
                .getPartitionedState(
                        VoidNamespace.INSTANCE,
                        VoidNamespaceSerializer.INSTANCE,
                        new ValueStateDescriptor<>("status", BytePrimitiveArraySerializer.INSTANCE))
                .update(status);
    }

    @Override
    public void close() throws Exception {
        harness.close();
        environment.close();
    }

    private void open(Settings settings, OperatorSubtaskState state) throws Exception {
        TestingMetricRegistry registry = TestingMetricRegistry.builder()
                .setRegisterConsumer((metric, name, group) -> metrics.put(name, metric))
                .build();
        environment = MockEnvironment.builder()
                .setManagedMemorySize(32 << 20)
                .setMetricGroup(TaskManagerMetricGroup.createTaskManagerMetricGroup(registry, "", ResourceID.generate())
                        .addJob(new JobID(), "job")
                        .addTask(ExecutionAttemptID.randomId(), "task"))
                .build();
        harness = new KeyedOneInputStreamOperatorTestHarness<>(
                new TraceOperator(Specs.of(settings, maxLiveState)), Bundle::trace, Types.STRING, environment);
        harness.setStateBackend(new EmbeddedRocksDBStateBackend());
        harness.setCheckpointStorage(new JobManagerCheckpointStorage(1 << 28));
        harness.setOutputCreator(serializer -> new MockOutput<>(output) {
            @Override
            public void collect(StreamRecord<OutputRecord> record) {
                if (!outputFailures.isEmpty()) {
                    throw outputFailures.remove();
                }
                output.add(serializer.copy(record.getValue()));
            }
        });
        harness.setup(Types.POJO(OutputRecord.class)
                .createSerializer(harness.getExecutionConfig().getSerializerConfig()));
        harness.setProcessingTime(now);
        if (state != null) {
            harness.initializeState(state);
        }
        harness.open();
    }

    private void drain() throws IOException {
        for (OutputRecord record : output) {
            if (record.cause() == null) {
                reports.add(ReportJson.decode(record.value()));
            } else {
                deadLetters.add(record);
            }
        }
        output.clear();
    }
}
