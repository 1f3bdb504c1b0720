package dev.shortrace.job.trace;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Suppressions;
import dev.shortrace.job.state.StateFields;
import dev.shortrace.job.state.StateFormat;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/** The settings that a trace's log was written under, as saved beside it. */
final class SettingsCodec {
    private SettingsCodec() {}

    static byte[] encode(Settings settings) throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(64);
        out.writeByte(StateFormat.TRACE_SETTINGS.version());
        StateFields.writeText(out, settings.algorithm().id());
        out.writeLong(settings.window());
        out.writeLong(settings.maxState());
        out.writeBoolean(settings.everyEvent());
        out.writeBoolean(settings.strict());
        writeAll(out, settings.suppressions().patterns());
        writeAll(out, settings.suppressions().baseline());
        writeAll(out, settings.suppressions().topPatterns());
        writeAll(out, settings.suppressions().deadlockPatterns());
        writeAll(out, settings.suppressions().suspectBaseline());
        return out.getCopyOfBuffer();
    }

    static Settings decode(byte[] bytes) throws IOException {
        DataInputDeserializer in = new DataInputDeserializer(bytes);
        int version = StateFormat.TRACE_SETTINGS.check(in.readUnsignedByte());
        return Settings.DEFAULT
                .withAlgorithm(Algorithm.ofId(StateFields.readText(in)))
                .withWindow(in.readLong())
                .withMaxState(in.readLong())
                .withEveryEvent(in.readBoolean())
                .withStrict(in.readBoolean())
                .withSuppressions(readSuppressions(in, version));
    }

    private static Suppressions readSuppressions(DataInput in, int version) throws IOException {
        List<String> patterns = readAll(in);
        Set<String> baseline = Set.copyOf(readAll(in));
        return version == 1
                ? new Suppressions(patterns, baseline)
                : new Suppressions(patterns, baseline, readAll(in), readAll(in), Set.copyOf(readAll(in)));
    }

    private static void writeAll(DataOutput out, Collection<String> texts) throws IOException {
        out.writeInt(texts.size());
        for (String text : texts) {
            StateFields.writeText(out, text);
        }
    }

    private static List<String> readAll(DataInput in) throws IOException {
        List<String> texts = new ArrayList<>();
        for (int count = in.readInt(); count > 0; count--) {
            texts.add(StateFields.readText(in));
        }
        return texts;
    }
}
