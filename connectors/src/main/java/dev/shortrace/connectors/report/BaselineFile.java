package dev.shortrace.connectors.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.shortrace.analysis.FindingKind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** Collects the known findings of earlier jsonl or SARIF reports. It streams, so a report may be of any size. */
final class BaselineFile {
    private static final String NOT_A_REPORT = "not a report in jsonl or SARIF format";

    /** People edit baselines, and note in them why a finding is accepted. */
    private static final JsonFactory WITH_COMMENTS = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
            .build();

    /** A finding is known by its identity, or by its fingerprint if its record has no identity. */
    final Set<String> proved = new HashSet<>();

    final Set<String> suspects = new HashSet<>();

    /** The message of a failure gives the line and the cause. An empty file has no findings. */
    void read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file);
                JsonParser json = WITH_COMMENTS.createParser(in)) {
            while (json.nextToken() != null) {
                readDocument(json);
            }
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw new IOException(
                    (at == null ? "" : "line " + at.getLineNr() + ": ") + NOT_A_REPORT + ", or cut short", e);
        }
    }

    /** Reads one jsonl record or a whole SARIF log. */
    private void readDocument(JsonParser json) throws IOException {
        String line = "line " + json.currentTokenLocation().getLineNr() + ": ";
        JsonFields record = new JsonFields();
        boolean sarif = false;
        for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
            if (json.nextToken() == JsonToken.START_ARRAY && field.equals("runs")) {
                sarif = true;
                readSarifRuns(json);
            } else {
                record.readField(field, json);
            }
        }
        try {
            if (!sarif) {
                add(record);
            }
        } catch (ReportFormatException e) {
            throw new IOException(line + e.getMessage(), e);
        }
    }

    private void add(JsonFields record) throws ReportFormatException {
        if (record.has("schema")) {
            ReportDecoder.checkSchema(record);
        }
        if (!record.has("trace")) {
            throw new ReportFormatException(NOT_A_REPORT);
        }
        String type = record.text("type", "");
        for (FindingKind kind : FindingKind.values()) {
            if (kind.noun().equals(type)) {
                if (!record.has("fingerprint")) {
                    throw new ReportFormatException("the " + type + " has no fingerprint");
                }
                (kind == FindingKind.SUSPECT ? suspects : proved)
                        .add(record.text("identity", record.text("fingerprint")));
            }
        }
        proved.addAll(KnownFindings.shadowedIdentities(record));
        if (record.has("suspects")) {
            suspects.addAll(record.object("suspects").texts("shadowed"));
        }
    }

    private void readSarifRuns(JsonParser json) throws IOException {
        while (json.nextToken() == JsonToken.START_OBJECT) {
            for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
                JsonToken token = json.nextToken();
                if (token == JsonToken.START_ARRAY && field.equals("results")) {
                    while (json.nextToken() == JsonToken.START_OBJECT) {
                        addResult(JsonFields.readObject(json));
                    }
                } else if (token == JsonToken.START_OBJECT && field.equals("properties")) {
                    JsonFields properties = JsonFields.readObject(json);
                    proved.addAll(KnownFindings.shadowedIdentities(properties));
                    suspects.addAll(properties.texts(KnownFindings.SHADOWED_SUSPECTS));
                } else {
                    json.skipChildren();
                }
            }
        }
    }

    /** A result of release 0.1 has only a fingerprint, and one of another tool has neither that nor identities. */
    private void addResult(JsonFields result) throws ReportFormatException {
        JsonFields properties = result.has("properties") ? result.object("properties") : new JsonFields();
        if (properties.has(KnownFindings.IDENTITIES)) {
            proved.addAll(properties.texts(KnownFindings.IDENTITIES));
            suspects.addAll(properties.texts(KnownFindings.SUSPECT_IDENTITIES));
        } else if (result.has("partialFingerprints")) {
            JsonFields fingerprints = result.object("partialFingerprints");
            if (fingerprints.has(KnownFindings.SARIF_FINGERPRINT)) {
                proved.add(fingerprints.text(KnownFindings.SARIF_FINGERPRINT));
            }
        }
    }
}
