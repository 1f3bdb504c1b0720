package dev.shortrace.connectors.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** Reads the fingerprints of an earlier jsonl or SARIF report. It streams, so the report may be of any size. */
final class BaselineFile {
    private static final String NOT_A_REPORT = "not a report in jsonl or SARIF format";

    private final JsonParser json;
    private final Set<String> fingerprints = new HashSet<>();

    private BaselineFile(JsonParser json) {
        this.json = json;
    }

    /** The message of a failure gives the line and the cause. An empty file has no races. */
    static Set<String> read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file);
                JsonParser json = new JsonFactory().createParser(in)) {
            BaselineFile baseline = new BaselineFile(json);
            while (json.nextToken() != null) {
                baseline.readDocument();
            }
            return baseline.fingerprints;
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw new IOException(
                    (at == null ? "" : "line " + at.getLineNr() + ": ") + NOT_A_REPORT + ", or cut short", e);
        }
    }

    /** Reads one jsonl record or a whole SARIF log. */
    private void readDocument() throws IOException {
        String line = "line " + json.currentTokenLocation().getLineNr() + ": ";
        String type = null;
        String fingerprint = null;
        boolean known = false;
        for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
            json.nextToken();
            switch (field) {
                case "type" -> type = json.getValueAsString();
                case "fingerprint" -> fingerprint = json.getValueAsString();
                case "trace" -> known = true;
                case KnownRaces.SHADOWED -> readShadowed();
                case "schema" -> {
                    if (json.getValueAsLong() != ReportJson.SCHEMA) {
                        throw new IOException(line + "the record has schema " + json.getText()
                                + ", and this release reads schema " + ReportJson.SCHEMA);
                    }
                }
                case "runs" -> {
                    known = true;
                    readSarifRuns();
                }
                default -> {}
            }
            json.skipChildren();
        }
        if (!known) {
            throw new IOException(line + NOT_A_REPORT);
        }
        if ("race".equals(type)) {
            if (fingerprint == null) {
                throw new IOException(line + "the race has no fingerprint");
            }
            fingerprints.add(fingerprint);
        }
    }

    private void readShadowed() throws IOException {
        if (json.currentToken() == JsonToken.START_ARRAY) {
            while (json.nextToken() != JsonToken.END_ARRAY) {
                fingerprints.add(json.getText());
                json.skipChildren();
            }
        }
    }

    private void readSarifRuns() throws IOException {
        for (int depth = json.currentToken().isStructStart() ? 1 : 0; depth > 0; ) {
            JsonToken token = json.nextToken();
            if (token == JsonToken.START_ARRAY && KnownRaces.SHADOWED.equals(json.currentName())) {
                readShadowed();
            } else if (token.isStructStart()) {
                depth++;
            } else if (token.isStructEnd()) {
                depth--;
            } else if (token == JsonToken.VALUE_STRING && KnownRaces.SARIF_FINGERPRINT.equals(json.currentName())) {
                fingerprints.add(json.getText());
            }
        }
    }
}
