package dev.shortrace.job.trace;

import dev.shortrace.job.state.StateFormat;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/** Where a trace stands, apart from its detector. It outlives the detector, so that a trace ends only once. */
final class TraceStatus {
    /** Saved by name. */
    enum Phase {
        OPEN,
        /** Ended by silence. New events begin the next part. */
        IDLE,
        /** Ended by its end marker. New events are dead letters. */
        ENDED,
        /** Ended by an error that its summary gives. The rest is dropped. */
        STOPPED
    }

    Phase phase = Phase.OPEN;
    /** Counts from 1 the stretches between idle ends. */
    int part = 1;
    /** The index after the last event, once the trace is not open. */
    long endIndex;

    int partition;
    /** Whether the trace has been seen on more than one partition. */
    boolean split;
    /** The partition's losses when the trace was last heard from, or -1 if its start may be among them. */
    long losses;

    /** Whether a record has come since the last timer. */
    boolean active;
    /** When the one timer is due, or 0 if there is none. */
    long timerAt;

    long timerSetAt;
    /** The silence so far. Only time during which the job ran counts. */
    long quietMillis;

    /** What the metrics have been told so far. */
    long countedRacy;

    long countedUndecided;

    /** The trace's name in reports. */
    String id(String key) {
        return part == 1 ? key : key + "#" + part;
    }

    void beginNextPart() {
        phase = Phase.OPEN;
        part++;
        countedRacy = 0;
        countedUndecided = 0;
    }

    byte[] encode() throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(96);
        out.writeByte(StateFormat.TRACE_STATUS.version());
        out.writeUTF(phase.name());
        out.writeInt(part);
        out.writeLong(endIndex);
        out.writeInt(partition);
        out.writeBoolean(split);
        out.writeLong(losses);
        out.writeBoolean(active);
        out.writeLong(timerAt);
        out.writeLong(timerSetAt);
        out.writeLong(quietMillis);
        out.writeLong(countedRacy);
        out.writeLong(countedUndecided);
        return out.getCopyOfBuffer();
    }

    static TraceStatus decode(byte[] bytes) throws IOException {
        DataInputDeserializer in = new DataInputDeserializer(bytes);
        StateFormat.TRACE_STATUS.check(in.readUnsignedByte());
        TraceStatus status = new TraceStatus();
        status.phase = Phase.valueOf(in.readUTF());
        status.part = in.readInt();
        status.endIndex = in.readLong();
        status.partition = in.readInt();
        status.split = in.readBoolean();
        status.losses = in.readLong();
        status.active = in.readBoolean();
        status.timerAt = in.readLong();
        status.timerSetAt = in.readLong();
        status.quietMillis = in.readLong();
        status.countedRacy = in.readLong();
        status.countedUndecided = in.readLong();
        return status;
    }
}
