package dev.shortrace.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;

/** Turns sites into SARIF locations. */
final class SarifLocations {
    private static final String UNRESERVED = "-._~/";

    private final JsonGenerator json;
    private final SourcePath sources;
    private final Path workingFolder = SourcePath.realPath(Path.of(""));

    SarifLocations(JsonGenerator json, SourcePath sources) {
        this.json = json;
        this.sources = sources;
    }

    /** Writes the fields of a location. A site that names no source file is placed in the trace. */
    void writeFields(Report.Found found, String site) throws IOException {
        Place place = Place.of(site);
        json.writeObjectFieldStart("physicalLocation");
        json.writeObjectFieldStart("artifactLocation");
        json.writeStringField(
                "uri",
                uri(
                        place == null
                                ? found.trace()
                                : path(place, found.asRace().orElseThrow().variable())));
        json.writeEndObject();
        if (place != null) {
            json.writeObjectFieldStart("region");
            json.writeNumberField("startLine", place.line());
            json.writeEndObject();
        }
        json.writeEndObject();
        if (!site.isEmpty()) {
            json.writeArrayFieldStart("logicalLocations");
            json.writeStartObject();
            json.writeStringField("fullyQualifiedName", PlainText.of(site));
            json.writeEndObject();
            json.writeEndArray();
        }
    }

    /** Relative to the working folder where it can be, since CI runs at the root of the repository. */
    private String path(Place place, String variable) {
        Path file = sources.find(place, variable);
        if (file == null) {
            return place.file();
        }
        return SourcePath.slashed(file.startsWith(workingFolder) ? workingFolder.relativize(file) : file);
    }

    /** Colons are encoded too, so no name can bring a scheme or a host of its own. */
    private static String uri(String path) {
        StringBuilder uri = new StringBuilder(path.startsWith("/") ? "file://" : "");
        for (byte b : path.replaceAll("/+", "/").getBytes(StandardCharsets.UTF_8)) {
            if (b > 0 && (Character.isLetterOrDigit(b) || UNRESERVED.indexOf(b) >= 0)) {
                uri.append((char) b);
            } else {
                uri.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
            }
        }
        return uri.toString();
    }
}
