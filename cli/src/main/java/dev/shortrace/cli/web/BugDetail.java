package dev.shortrace.cli.web;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.description.Description;
import dev.shortrace.analysis.description.Description.Frame;
import dev.shortrace.analysis.description.Description.HeldLock;
import dev.shortrace.analysis.description.Description.ThreadPart;
import dev.shortrace.analysis.description.Explanation;
import dev.shortrace.analysis.description.Words;
import dev.shortrace.cli.output.SourcePath;
import dev.shortrace.cli.output.TextBlock;
import dev.shortrace.cli.output.TextStyle;
import dev.shortrace.connectors.report.ReportJson;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Writes a {@link Description} for the detail view, with its source lines, its text block and what its diagrams need. */
final class BugDetail {
    private static final int CONTEXT_LINES = 3;

    private final JsonGenerator json;
    private final SourcePath sources;

    BugDetail(JsonGenerator json, SourcePath sources) {
        this.json = json;
        this.sources = sources;
    }

    void write(Description bug) throws IOException {
        json.writeStartObject();
        json.writeStringField("heading", bug.heading());
        json.writeStringField("subject", bug.subject());
        json.writeArrayFieldStart("threads");
        for (ThreadPart thread : bug.threads()) {
            thread(bug, thread);
        }
        json.writeEndArray();
        TraceEntry.strings(json, "others", bug.others());
        json.writeArrayFieldStart("paragraphs");
        for (Description.Paragraph paragraph : bug.paragraphs()) {
            json.writeStartObject();
            json.writeStringField("heading", paragraph.heading());
            json.writeStringField("text", paragraph.text());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeStringField("scheduleHeading", bug.schedule().heading());
        TraceEntry.strings(json, "schedule", bug.schedule().steps());
        json.writeBooleanField("scheduleExplains", !bug.schedule().brief().isEmpty());
        json.writeStringField("provenance", bug.provenance());
        TraceEntry.strings(json, "text", TextBlock.of(bug, sources, new TextStyle(false, true, true)));
        geometry(bug.main());
        json.writeEndObject();
    }

    /** The diagrams place events by their indexes, which only the record has. */
    private void geometry(Report.Found found) throws IOException {
        json.writeFieldName("record");
        json.writeRawValue(new String(ReportJson.encode(found), StandardCharsets.UTF_8));
        Explanation.HandOver handOver =
                found.asRace().map(Explanation::handOver).orElse(null);
        if (handOver != null) {
            json.writeObjectFieldStart("handOver");
            json.writeNumberField("released", handOver.earlier().released());
            json.writeNumberField("acquired", handOver.later().acquired());
            json.writeEndObject();
        }
    }

    private void thread(Description bug, ThreadPart thread) throws IOException {
        json.writeStartObject();
        json.writeNumberField("index", thread.index());
        json.writeStringField("thread", thread.thread());
        json.writeStringField("action", thread.action());
        json.writeStringField("wants", thread.wants());
        json.writeStringField("test", thread.test());
        frames("stack", thread.stack());
        frames("origin", thread.origin());
        json.writeArrayFieldStart("locks");
        for (HeldLock lock : thread.locks()) {
            json.writeStartObject();
            json.writeStringField("name", lock.name());
            json.writeBooleanField("folded", lock.folded());
            frames("acquired", lock.acquired());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeStringField("foldedLocks", Words.foldedLocks((int)
                thread.locks().stream().filter(HeldLock::folded).count()));
        SourcePath.Excerpt excerpt = sources.excerpt(thread.stack().get(0).text(), bug.subject(), CONTEXT_LINES);
        if (excerpt != null) {
            json.writeObjectFieldStart("source");
            json.writeNumberField("firstLine", excerpt.firstLine());
            json.writeNumberField("line", excerpt.line());
            TraceEntry.strings(json, "lines", excerpt.lines());
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    /** A frame is a text, and a run of folded frames is an object with a label and the frames. */
    private void frames(String field, List<Frame> frames) throws IOException {
        json.writeArrayFieldStart(field);
        for (int at = 0; at < frames.size(); ) {
            List<String> folded = frames.stream()
                    .skip(at)
                    .takeWhile(Frame::folded)
                    .map(Frame::text)
                    .toList();
            if (folded.isEmpty()) {
                json.writeString(frames.get(at++).text());
            } else {
                json.writeStartObject();
                json.writeStringField("label", Words.foldedFrames(folded.size()));
                TraceEntry.strings(json, "frames", folded);
                json.writeEndObject();
                at += folded.size();
            }
        }
        json.writeEndArray();
    }
}
