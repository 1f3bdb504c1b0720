package dev.shortrace.job.sink;

import dev.shortrace.job.options.JobSpec;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.CommittingSinkWriter;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes reports and dead letters to Kafka exactly once, however long the job is down.
 *
 * <p>Flink's own Kafka sink holds a transaction open across each checkpoint. If the job dies just after a checkpoint
 * and stays down past the transaction's timeout, at most 15 minutes on a stock broker, those reports are gone. Here the
 * reports themselves go into the checkpoint, as a {@link PendingTransaction}. Once the checkpoint is complete, the
 * {@link ReportCommitter} writes them in one short transaction that also records its number, and so can tell after a
 * crash whether it still has to.
 */
public final class ReportSink implements Sink<OutputRecord>, SupportsCommitter<PendingTransaction> {
    private static final long serialVersionUID = 1L;

    private final JobSpec spec;
    private final Duration retryTime;

    /** {@code retryTime} is how long a transaction that fails is tried again before the job fails. */
    public ReportSink(JobSpec spec, Duration retryTime) {
        this.retryTime = retryTime;
        this.spec = spec;
    }

    @Override
    public SinkWriter<OutputRecord> createWriter(WriterInitContext context) {
        return new Writer(spec.name() + "-commits-" + UUID.randomUUID());
    }

    @Override
    public Committer<PendingTransaction> createCommitter(CommitterInitContext context) {
        return new ReportCommitter(spec, retryTime, SinkMetrics.of(context.metricGroup()));
    }

    @Override
    public SimpleVersionedSerializer<PendingTransaction> getCommittableSerializer() {
        return new PendingTransaction.Serializer();
    }

    private static final class Writer implements CommittingSinkWriter<OutputRecord, PendingTransaction> {
        private final String transactionalId;
        private final List<PendingTransaction> built = new ArrayList<>();
        private long transactions;
        private PendingTransaction.@Nullable Builder builder;

        Writer(String transactionalId) {
            this.transactionalId = transactionalId;
        }

        @Override
        public void write(OutputRecord record, Context context) throws IOException {
            if (builder == null) {
                builder = new PendingTransaction.Builder();
            }
            builder.add(record);
            if (builder.isFull()) {
                endTransaction();
            }
        }

        @Override
        public Collection<PendingTransaction> prepareCommit() throws IOException {
            endTransaction();
            List<PendingTransaction> ready = List.copyOf(built);
            built.clear();
            return ready;
        }

        @Override
        public void flush(boolean endOfInput) {}

        @Override
        public void close() {}

        private void endTransaction() throws IOException {
            if (builder != null) {
                built.add(builder.build(transactionalId, ++transactions));
                builder = null;
            }
        }
    }
}
