package dev.shortrace.job.sink;

import dev.shortrace.job.state.StateFields;
import dev.shortrace.job.state.StateFormat;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/** Records for one transaction, deflated. It stays in the checkpoint until Kafka has it. */
public final class PendingTransaction {
    private final String transactionalId;
    private final long number;
    private final int count;
    private final byte[] contents;

    private PendingTransaction(String transactionalId, long number, int count, byte[] contents) {
        this.transactionalId = transactionalId;
        this.number = number;
        this.count = count;
        this.contents = contents;
    }

    /** Names the writer that built it. No other writer, before or after, has the same id. */
    String transactionalId() {
        return transactionalId;
    }

    /** Counts the writer's transactions from 1. */
    long number() {
        return number;
    }

    void forEachRecord(Consumer<OutputRecord> into) throws IOException {
        try (DataInputStream in = new DataInputStream(
                new BufferedInputStream(new InflaterInputStream(new ByteArrayInputStream(contents))))) {
            for (int i = 0; i < count; i++) {
                String trace = StateFields.readText(in);
                byte[] value = StateFields.readBytes(in);
                into.accept(
                        in.readBoolean()
                                ? new OutputRecord(
                                        trace,
                                        value,
                                        StateFields.readText(in),
                                        in.readInt(),
                                        in.readLong(),
                                        in.readInt())
                                : new OutputRecord(trace, value, null, 0, 0, 0));
            }
        }
    }

    /** Gathers the records of one transaction. */
    static final class Builder {
        private static final int FULL_BYTES = 8 << 20;

        private final ByteArrayOutputStream contents = new ByteArrayOutputStream();
        private final Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        private final DataOutputStream out =
                new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(contents, deflater, 8192)));
        private int count;

        void add(OutputRecord record) throws IOException {
            String cause = record.cause();
            StateFields.writeText(out, record.trace());
            StateFields.writeBytes(out, record.value());
            out.writeBoolean(cause != null);
            if (cause != null) {
                StateFields.writeText(out, cause);
                out.writeInt(record.partition());
                out.writeLong(record.offset());
                out.writeInt(record.size());
            }
            count++;
        }

        /** Whether it holds as much as one transaction is sure to write well within its timeout. */
        boolean isFull() {
            return out.size() >= FULL_BYTES;
        }

        PendingTransaction build(String transactionalId, long number) throws IOException {
            out.close();
            deflater.end();
            return new PendingTransaction(transactionalId, number, count, contents.toByteArray());
        }
    }

    static final class Serializer implements SimpleVersionedSerializer<PendingTransaction> {
        @Override
        public int getVersion() {
            return StateFormat.PENDING_TRANSACTION.version();
        }

        @Override
        public byte[] serialize(PendingTransaction pending) throws IOException {
            DataOutputSerializer out = new DataOutputSerializer(pending.contents.length + 128);
            StateFields.writeText(out, pending.transactionalId);
            out.writeLong(pending.number);
            out.writeInt(pending.count);
            StateFields.writeBytes(out, pending.contents);
            return out.getCopyOfBuffer();
        }

        @Override
        public PendingTransaction deserialize(int version, byte[] bytes) throws IOException {
            StateFormat.PENDING_TRANSACTION.check(version);
            DataInputDeserializer in = new DataInputDeserializer(bytes);
            return new PendingTransaction(
                    StateFields.readText(in),
                    in.readLong(),
                    in.readInt(),
                    Objects.requireNonNull(StateFields.readBytes(in)));
        }
    }
}
