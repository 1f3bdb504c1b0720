package dev.shortrace.benchmarks.micro;

import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.benchmarks.Workloads;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.connectors.wire.BatchEncoder;
import dev.shortrace.connectors.wire.RecordDecoder;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Settings;
import dev.shortrace.events.EventBatch;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** Nanoseconds for each event in each stage, once compiled. The trace is long enough for collection to count. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(InnerLoops.EVENTS)
@Fork(
        value = 1,
        jvmArgs = {"-XX:+UseSerialGC", "-XX:+UseTransparentHugePages", "-Xms2g", "-Xmx2g"})
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class InnerLoops {
    static final int EVENTS = 5_000_000;

    @Param({"stencil", "locks", "service"})
    public String shape = "";

    private final List<EventBatch> batches = new ArrayList<>();
    private final List<byte[]> records = new ArrayList<>();
    private byte[] text = {};

    @Setup
    public void generate() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Workloads.write(shape, EVENTS, out);
        text = out.toByteArray();
        try (TraceReader reader = reader()) {
            for (EventBatch batch = new EventBatch(); reader.read(batch); batch = new EventBatch()) {
                batches.add(batch);
                records.add(BatchEncoder.encode(batch));
            }
        }
    }

    private TraceReader reader() throws IOException {
        return TraceInput.read(new ByteArrayInputStream(text), null);
    }

    @Benchmark
    public void parse(Blackhole sink) throws IOException {
        EventBatch batch = new EventBatch();
        try (TraceReader reader = reader()) {
            while (reader.read(batch)) {
                sink.consume(batch);
            }
        }
    }

    @Benchmark
    public void decode(Blackhole sink) throws IOException {
        EventBatch batch = new EventBatch();
        RecordDecoder decoder = new RecordDecoder();
        for (byte[] record : records) {
            decoder.decode(record, batch);
            sink.consume(batch);
        }
    }

    @Benchmark
    public void hb(Blackhole sink) {
        detect(Settings.DEFAULT.withAlgorithm(Algorithm.HB).withWindow(30_000), sink);
    }

    @Benchmark
    public void syncp(Blackhole sink) {
        detect(Settings.DEFAULT, sink);
    }

    private void detect(Settings settings, Blackhole sink) {
        TraceAnalysis analysis = new TraceAnalysis(shape, settings);
        for (EventBatch batch : batches) {
            analysis.accept(batch, sink::consume);
        }
    }
}
