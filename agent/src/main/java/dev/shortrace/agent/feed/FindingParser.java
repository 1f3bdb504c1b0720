package dev.shortrace.agent.feed;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Takes from a report record the few fields that confirmation needs. It skips all others unread, so the records of a
 * later job, with fields, types and detectors that this agent does not know, do no harm.
 */
final class FindingParser {
    /** No record that shortrace writes is longer. */
    static final int MAX_RECORD_BYTES = 1 << 20;

    private static final Set<String> WANTED =
            Set.of("type", "variable", "first.frame", "second.frame", "first.site", "second.site");
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .build();

    private final FindingListener listener;

    FindingParser(FindingListener listener) {
        this.listener = listener;
    }

    /** Whether the bytes are a whole record, as opposed to the beginning of one. */
    static boolean isWhole(byte[] record) {
        return fields(record) != null;
    }

    /** Tells the listener if the record is a race or a suspect. Returns whether it is a report. */
    boolean parse(byte[] record) {
        Map<String, String> fields = fields(record);
        if (fields == null) {
            return false;
        }
        boolean proved = "race".equals(fields.get("type"));
        // A record leaves out a frame that equals its site, as one in the unnamed package does.
        String first = fields.getOrDefault("first.frame", fields.get("first.site"));
        String second = fields.getOrDefault("second.frame", fields.get("second.site"));
        String variable = fields.get("variable");
        // A suspected deadlock has waits in place of the two accesses.
        if ((proved || "suspect".equals(fields.get("type"))) && first != null && second != null && variable != null) {
            listener.finding(first, second, variable, proved);
        }
        return true;
    }

    private static @Nullable Map<String, String> fields(byte[] record) {
        if (record.length > MAX_RECORD_BYTES) {
            return null;
        }
        Map<String, String> fields = new HashMap<>();
        try (JsonParser json = JSON.createParser(record)) {
            if (json.nextToken() == JsonToken.START_OBJECT) {
                readObject(json, "", fields);
            }
        } catch (IOException malformed) {
            return null;
        }
        return fields.containsKey("type") ? fields : null;
    }

    private static void readObject(JsonParser json, String prefix, Map<String, String> fields) throws IOException {
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String name = prefix + json.currentName();
            JsonToken value = json.nextToken();
            if (value == JsonToken.START_OBJECT && (name.equals("first") || name.equals("second"))) {
                readObject(json, name + ".", fields);
            } else if (value == JsonToken.VALUE_STRING && WANTED.contains(name)) {
                fields.put(name, json.getText());
            } else {
                json.skipChildren();
            }
        }
    }
}
