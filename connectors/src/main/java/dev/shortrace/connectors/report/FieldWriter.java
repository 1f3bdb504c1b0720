package dev.shortrace.connectors.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * Writes the fields of a record. The optional ones are left out when they have their usual value, so a trace without
 * marks gives the same bytes in every release.
 */
record FieldWriter(JsonGenerator json) {
    void texts(String field, List<String> values) throws IOException {
        json.writeArrayFieldStart(field);
        for (String value : values) {
            json.writeString(value);
        }
        json.writeEndArray();
    }

    void counts(String field, Map<String, Long> counts) throws IOException {
        json.writeObjectFieldStart(field);
        for (Map.Entry<String, Long> entry : counts.entrySet()) {
            json.writeNumberField(entry.getKey(), entry.getValue());
        }
        json.writeEndObject();
    }

    void optional(String field, String value, String usual) throws IOException {
        if (!value.equals(usual)) {
            json.writeStringField(field, value);
        }
    }

    void optional(String field, List<String> values) throws IOException {
        if (!values.isEmpty()) {
            texts(field, values);
        }
    }

    void optional(String field, long value) throws IOException {
        if (value != 0) {
            json.writeNumberField(field, value);
        }
    }

    void optional(String field, boolean value) throws IOException {
        if (value) {
            json.writeBooleanField(field, true);
        }
    }
}
