package dev.shortrace.connectors.trace;

import dev.shortrace.connectors.trace.file.TraceFormat;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.connectors.trace.file.TraceOutput;
import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import dev.shortrace.events.Names;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Reads and writes traces in memory. An event is shown as {@code thread op operand @site}, and a gap as "gap". */
public final class Traces {
    private Traces() {}

    /** The events that were delivered, and the message of the fault after them, or "" if there was none. */
    public record Reading(List<String> events, String fault) {}

    public static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    public static Reading read(String text) {
        return read(utf8(text));
    }

    public static Reading read(byte[] content) {
        return read(new ByteArrayInputStream(content), null);
    }

    public static Reading read(InputStream in, TraceFormat format) {
        List<String> events = new ArrayList<>();
        try (TraceReader reader = TraceInput.read(in, format)) {
            EventBatch batch = new EventBatch();
            while (reader.read(batch)) {
                events.addAll(show(batch));
            }
            return new Reading(events, "");
        } catch (TraceFormatException fault) {
            return new Reading(events, fault.getMessage());
        } catch (IOException unexpected) {
            throw new UncheckedIOException(unexpected);
        }
    }

    public static Reading whole(String... events) {
        return new Reading(List.of(events), "");
    }

    public static List<String> show(EventBatch batch) {
        List<String> events = new ArrayList<>(batch.afterGap() ? List.of("gap") : List.of());
        Names names = batch.names();
        for (int i = 0; i < batch.size(); i++) {
            events.add(names.text(batch.thread(i)) + " "
                    + Actions.spell(batch.action(i)) + " " + names.text(batch.operand(i)) + " @"
                    + names.text(batch.site(i)));
        }
        return events;
    }

    /** A stream that gives at most {@code chunk} bytes at a time, as a pipe may. */
    public static InputStream inChunks(byte[] content, int chunk) {
        return new ByteArrayInputStream(content) {
            @Override
            public synchronized int read(byte[] target, int offset, int length) {
                return super.read(target, offset, Math.min(length, chunk));
            }
        };
    }

    public static byte[] convert(byte[] content, TraceFormat format) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        copy(content, TraceOutput.writer(format, out));
        return out.toByteArray();
    }

    public static List<String> copy(byte[] content, TraceWriter writer) throws IOException {
        try (writer;
                TraceReader reader = TraceInput.read(new ByteArrayInputStream(content), null)) {
            TraceOutput.copy(reader, writer);
        }
        return writer.losses();
    }

    public static byte[] compress(byte[] content, String suffix) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = TraceOutput.compress(packed, suffix)) {
            out.write(content);
        }
        return packed.toByteArray();
    }

    public static byte[] concat(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            all.writeBytes(part);
        }
        return all.toByteArray();
    }

    /** STD in which event i is {@code T(i mod 3) w Vi @(i mod 100)}. */
    public static byte[] writes(int count) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) {
            text.append("T" + i % 3 + "|w(V" + i + ")|" + i % 100 + "\n");
        }
        return utf8(text.toString());
    }
}
