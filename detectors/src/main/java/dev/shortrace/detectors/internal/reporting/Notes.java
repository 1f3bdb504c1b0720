package dev.shortrace.detectors.internal.reporting;

import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** The latest value of each note that the trace's producer has sent, in bounded memory. */
public final class Notes {
    private static final int MAX_KEYS = 32;
    private static final int MAX_VALUE_CHARS = 8192;

    /** What an entry costs beside its text, in characters. */
    private static final int ENTRY_CHARS = 64;

    private final Map<String, String> values = new LinkedHashMap<>();
    private final long maxChars;
    private long chars;
    private long dropped;

    /** Takes at most a sixteenth of {@code maxState}. */
    Notes(long maxState) {
        maxChars = Math.min(maxState / 32, (long) MAX_KEYS * MAX_VALUE_CHARS);
    }

    public void put(String key, String value) {
        String old = values.get(key);
        long others = chars + (old == null ? ENTRY_CHARS + key.length() : -old.length());
        if (others > maxChars || (old == null && values.size() == MAX_KEYS)) {
            dropped++;
            return;
        }
        int length = (int) Math.min(value.length(), Math.min(MAX_VALUE_CHARS, maxChars - others));
        if (length < value.length()) {
            dropped++;
            length -= length > 0 && Character.isLowSurrogate(value.charAt(length)) ? 1 : 0;
        }
        values.put(key, value.substring(0, length));
        chars = others + length;
    }

    public Map<String, String> values() {
        return new LinkedHashMap<>(values);
    }

    long dropped() {
        return dropped;
    }

    public long reservedBytes() {
        return 2 * chars;
    }

    public void save(StateOutput out) throws IOException {
        out.writeLong(dropped);
        out.writeLong(values.size());
        for (Map.Entry<String, String> note : values.entrySet()) {
            out.writeText(note.getKey());
            out.writeText(note.getValue());
        }
    }

    public void restore(StateInput in) throws IOException {
        dropped = in.readCount();
        for (long left = in.readCount(MAX_KEYS); left > 0; left--) {
            put(in.readText(), in.readText());
        }
    }
}
