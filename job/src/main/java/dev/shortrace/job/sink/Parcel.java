package dev.shortrace.job.sink;

import dev.shortrace.job.Fields;
import dev.shortrace.job.StateVersion;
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
public final class Parcel {
    private final String lane;
    private final long number;
    private final int count;
    private final byte[] contents;

    private Parcel(String lane, long number, int count, byte[] contents) {
        this.lane = lane;
        this.number = number;
        this.count = count;
        this.contents = contents;
    }

    /** Names the writer that packed it. No other writer, before or after, has the same name. */
    String lane() {
        return lane;
    }

    /** Counts the lane's parcels from 1. */
    long number() {
        return number;
    }

    void unpack(Consumer<Outgoing> into) throws IOException {
        try (DataInputStream in = new DataInputStream(
                new BufferedInputStream(new InflaterInputStream(new ByteArrayInputStream(contents))))) {
            for (int i = 0; i < count; i++) {
                String trace = Fields.readText(in);
                byte[] value = Fields.readBytes(in);
                into.accept(
                        in.readBoolean()
                                ? new Outgoing(
                                        trace, value, Fields.readText(in), in.readInt(), in.readLong(), in.readInt())
                                : new Outgoing(trace, value, null, 0, 0, 0));
            }
        }
    }

    /** Fills one parcel. */
    static final class Packer {
        private static final int FULL_BYTES = 8 << 20;

        private final ByteArrayOutputStream contents = new ByteArrayOutputStream();
        private final Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        private final DataOutputStream out =
                new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(contents, deflater, 8192)));
        private int count;

        void add(Outgoing record) throws IOException {
            String cause = record.cause();
            Fields.writeText(out, record.trace());
            Fields.writeBytes(out, record.value());
            out.writeBoolean(cause != null);
            if (cause != null) {
                Fields.writeText(out, cause);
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

        Parcel seal(String lane, long number) throws IOException {
            out.close();
            deflater.end();
            return new Parcel(lane, number, count, contents.toByteArray());
        }
    }

    static final class Serializer implements SimpleVersionedSerializer<Parcel> {
        @Override
        public int getVersion() {
            return StateVersion.CURRENT;
        }

        @Override
        public byte[] serialize(Parcel parcel) throws IOException {
            DataOutputSerializer out = new DataOutputSerializer(parcel.contents.length + 128);
            Fields.writeText(out, parcel.lane);
            out.writeLong(parcel.number);
            out.writeInt(parcel.count);
            Fields.writeBytes(out, parcel.contents);
            return out.getCopyOfBuffer();
        }

        @Override
        public Parcel deserialize(int version, byte[] bytes) throws IOException {
            StateVersion.check(version);
            DataInputDeserializer in = new DataInputDeserializer(bytes);
            return new Parcel(
                    Fields.readText(in), in.readLong(), in.readInt(), Objects.requireNonNull(Fields.readBytes(in)));
        }
    }
}
