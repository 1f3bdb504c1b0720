package dev.shortrace.cli.web;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.Report;
import dev.shortrace.cli.output.Explanation;
import dev.shortrace.cli.output.SourcePath;
import dev.shortrace.cli.output.TextWriter;
import dev.shortrace.connectors.report.ReportJson;
import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Race;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Writes what the detail view needs: the race's record, its explanation, its source lines and its text block. */
final class RaceDetail {
    private static final int CONTEXT_LINES = 3;

    private RaceDetail() {}

    static void write(JsonGenerator json, Report.Found found, SourcePath sources) throws IOException {
        Race race = found.asRace().orElseThrow();
        json.writeStartObject();
        json.writeFieldName("record");
        json.writeRawValue(new String(ReportJson.encode(found), StandardCharsets.UTF_8));
        Explanation.HandOver handOver = Explanation.handOver(race);
        if (handOver != null) {
            json.writeObjectFieldStart("handOver");
            json.writeStringField("text", handOver.describe());
            json.writeNumberField("released", handOver.earlier().released());
            json.writeNumberField("acquired", handOver.later().acquired());
            json.writeEndObject();
        }
        TraceEntry.strings(json, "schedule", Explanation.schedule(race));
        json.writeArrayFieldStart("sources");
        for (Access access : List.of(race.first(), race.second())) {
            SourcePath.Excerpt excerpt = sources.excerpt(access.site(), race.variable(), CONTEXT_LINES);
            if (excerpt == null) {
                json.writeNull();
            } else {
                json.writeStartObject();
                json.writeNumberField("firstLine", excerpt.firstLine());
                json.writeNumberField("line", excerpt.line());
                TraceEntry.strings(json, "lines", excerpt.lines());
                json.writeEndObject();
            }
        }
        json.writeEndArray();
        TraceEntry.strings(json, "text", text(found, sources));
        json.writeEndObject();
    }

    private static List<String> text(Report.Found found, SourcePath sources) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TextWriter writer = new TextWriter(bytes, sources)) {
            writer.write(found);
        }
        return bytes.toString(StandardCharsets.UTF_8).strip().lines().toList();
    }
}
