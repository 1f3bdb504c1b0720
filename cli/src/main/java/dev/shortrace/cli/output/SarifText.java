package dev.shortrace.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.PlainText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.UUID;

/** Writes the texts of a SARIF log. */
final class SarifText {
    private SarifText() {}

    /** Writes a message, which is already {@link #literal} where it has to be. */
    static void write(JsonGenerator json, String field, String text) throws IOException {
        json.writeObjectFieldStart(field);
        json.writeStringField("text", text);
        json.writeEndObject();
    }

    static void writeAll(JsonGenerator json, String field, Collection<String> texts) throws IOException {
        json.writeFieldName(field);
        json.writeArray(texts.toArray(new String[0]), 0, texts.size());
    }

    /** Even in a plain SARIF message, square brackets make a link and braces a placeholder. */
    static String literal(String text) {
        return PlainText.of(text.replace("\\", "\\\\"))
                .replace("[", "\\[")
                .replace("]", "\\]")
                .replace("{", "{{")
                .replace("}", "}}");
    }

    /** A key of fixed size, however long the names are. */
    static UUID digest(String text) {
        return UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8));
    }
}
