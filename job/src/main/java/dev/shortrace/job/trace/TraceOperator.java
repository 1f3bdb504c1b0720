package dev.shortrace.job.trace;

import dev.shortrace.job.options.JobSpec;
import dev.shortrace.job.sink.OutputRecord;
import dev.shortrace.job.source.Bundle;
import java.util.stream.Stream;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;

/**
 * Runs {@link TraceFunction}, and lends it the one thing that a function lacks: a way to reach the state of a key other
 * than the current record's. It needs that to save every detector before a checkpoint, and to evict one.
 */
public final class TraceOperator extends KeyedProcessOperator<String, Bundle, OutputRecord> {
    private static final long serialVersionUID = 1L;

    public TraceOperator(JobSpec spec) {
        super(new TraceFunction(spec));
    }

    @Override
    public void open() throws Exception {
        super.open();
        long now = getProcessingTimeService().getCurrentProcessingTime();
        try (Stream<Object> open = getKeyedStateBackend().getKeys(TraceStore.EXTENT, VoidNamespace.INSTANCE)) {
            function().start(this::setCurrentKey, open.count(), now);
        }
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) throws Exception {
        function().saveAll();
    }

    private TraceFunction function() {
        return (TraceFunction) getUserFunction();
    }
}
