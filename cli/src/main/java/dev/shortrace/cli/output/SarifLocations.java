package dev.shortrace.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.description.Description;
import dev.shortrace.analysis.description.Place;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** Turns sites into SARIF locations. */
final class SarifLocations {
    private static final String UNRESERVED = "-._~/";

    private final JsonGenerator json;
    private final SourcePath sources;
    private final Path root = repositoryRoot();

    SarifLocations(JsonGenerator json, SourcePath sources) {
        this.json = json;
        this.sources = sources;
    }

    /** Writes the fields of a location. A site that names no source file is placed in the trace. */
    void writeFields(Description bug, String site) throws IOException {
        Place place = Place.of(site);
        json.writeObjectFieldStart("physicalLocation");
        json.writeObjectFieldStart("artifactLocation");
        json.writeStringField("uri", uri(place == null ? bug.main().trace() : path(place, bug.subject())));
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

    /** Relative to the root of the repository where it can be, as code scanning needs. */
    private String path(Place place, String variable) {
        Path file = sources.find(place, variable);
        if (file == null) {
            return place.file();
        }
        return SourcePath.slashed(file.startsWith(root) ? root.relativize(file) : file);
    }

    /** The Git repository around the working folder, or else the working folder. */
    private static Path repositoryRoot() {
        Path working = SourcePath.realPath(Path.of(""));
        for (Path folder = working; folder != null; folder = folder.getParent()) {
            if (Files.exists(folder.resolve(".git"))) {
                return folder;
            }
        }
        return working;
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
