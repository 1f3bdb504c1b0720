package dev.shortrace.job.sink;

import dev.shortrace.job.JobSpec;
import java.io.IOException;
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
 * reports themselves go into the checkpoint, as a {@link Parcel}. Once the checkpoint is complete, the {@link Courier}
 * writes the parcel in one short transaction that also records its number, and so can tell after a crash whether it
 * still has to.
 */
public final class ReportSink implements Sink<Outgoing>, SupportsCommitter<Parcel> {
    private static final long serialVersionUID = 1L;

    private final JobSpec spec;

    public ReportSink(JobSpec spec) {
        this.spec = spec;
    }

    @Override
    public SinkWriter<Outgoing> createWriter(WriterInitContext context) {
        return new Writer(spec.name() + "-commits-" + UUID.randomUUID());
    }

    @Override
    public Committer<Parcel> createCommitter(CommitterInitContext context) {
        return new Courier(spec, context.metricGroup().addGroup("shortrace").counter("failedCommits"));
    }

    @Override
    public SimpleVersionedSerializer<Parcel> getCommittableSerializer() {
        return new Parcel.Serializer();
    }

    private static final class Writer implements CommittingSinkWriter<Outgoing, Parcel> {
        private final String lane;
        private final List<Parcel> sealed = new ArrayList<>();
        private long parcels;
        private Parcel.@Nullable Packer packer;

        Writer(String lane) {
            this.lane = lane;
        }

        @Override
        public void write(Outgoing record, Context context) throws IOException {
            if (packer == null) {
                packer = new Parcel.Packer();
            }
            packer.add(record);
            if (packer.isFull()) {
                seal();
            }
        }

        @Override
        public Collection<Parcel> prepareCommit() throws IOException {
            seal();
            List<Parcel> ready = List.copyOf(sealed);
            sealed.clear();
            return ready;
        }

        @Override
        public void flush(boolean endOfInput) {}

        @Override
        public void close() {}

        private void seal() throws IOException {
            if (packer != null) {
                sealed.add(packer.seal(lane, ++parcels));
                packer = null;
            }
        }
    }
}
