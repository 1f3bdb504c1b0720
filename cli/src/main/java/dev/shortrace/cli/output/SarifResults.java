package dev.shortrace.cli.output;

import static dev.shortrace.cli.output.SarifText.literal;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.description.Description;
import dev.shortrace.analysis.description.Description.Frame;
import dev.shortrace.analysis.description.Description.HeldLock;
import dev.shortrace.analysis.description.Description.ThreadPart;
import dev.shortrace.analysis.description.Words;
import dev.shortrace.analysis.grouping.Bug;
import dev.shortrace.analysis.grouping.Side;
import dev.shortrace.analysis.grouping.Subject;
import dev.shortrace.connectors.report.KnownFindings;
import dev.shortrace.detectors.Finding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Writes a bug as a SARIF result, in the subset that GitHub's code scanning reads. */
final class SarifResults {
    /** Code scanning refuses a result with over 1,000 locations, or with over 10,000 in its code flows. */
    private static final int MAX_THREADS = 50;

    private static final int MAX_FRAMES = 100;

    private final JsonGenerator json;
    private final SarifLocations locations;
    private final Map<String, Integer> alertsByHash = new HashMap<>();

    SarifResults(JsonGenerator json, SourcePath sources) {
        this.json = json;
        locations = new SarifLocations(json, sources);
    }

    @SuppressWarnings("EnumOrdinal") // The log lists the rules in the order in which they are declared.
    void write(Bug bug) throws IOException {
        Description description = Description.of(bug);
        List<ThreadPart> threads =
                description.threads().stream().limit(MAX_THREADS).toList();
        Finding finding = description.main().finding();
        json.writeStartObject();
        json.writeStringField("ruleId", description.rule().id());
        json.writeNumberField("ruleIndex", description.rule().ordinal());
        json.writeStringField(
                "level",
                bug.isProbablyBenign() ? "note" : finding.proved() && !bug.isInLibrary() ? "error" : "warning");
        SarifText.write(json, "message", message(description, threads));
        json.writeArrayFieldStart("locations");
        location(description, 0, primarySite(bug), description.title());
        json.writeEndArray();
        json.writeArrayFieldStart("relatedLocations");
        for (int i = 0; i < threads.size(); i++) {
            location(description, i + 1, threads.get(i).stack().get(0).text(), describe(threads.get(i)));
        }
        json.writeEndArray();
        json.writeArrayFieldStart("codeFlows");
        for (ThreadPart thread : threads) {
            codeFlow(description, thread);
        }
        json.writeEndArray();
        json.writeArrayFieldStart("stacks");
        for (ThreadPart thread : threads) {
            stack(description, thread);
        }
        json.writeEndArray();
        json.writeObjectFieldStart("partialFingerprints");
        json.writeStringField(KnownFindings.SARIF_FINGERPRINT, finding.fingerprint());
        json.writeStringField("primaryLocationLineHash", alertHash(finding));
        json.writeEndObject();
        properties(bug, description.main());
        json.writeEndObject();
    }

    /**
     * Code scanning tells alerts of one rule and file apart by this alone. Left to itself it would hash the line's
     * text, and so merge two bugs on one line and lose an alert when its line is edited.
     */
    private String alertHash(Finding finding) {
        String field = Subject.of(finding).field();
        String hash = field.isEmpty()
                ? finding.identity()
                : HexFormat.of().toHexDigits(SarifText.digest(field).getLeastSignificantBits());
        return hash + ":" + alertsByHash.merge(hash, 1, Integer::sum);
    }

    /** For the agent's findings, a place in own code that does not depend on which thread came first. */
    private static String primarySite(Bug bug) {
        List<Side> main = Side.of(bug.main().finding());
        String last = main.get(main.size() - 1).frame();
        if (!Subject.isFromAgent(bug.main().finding())) {
            return last;
        }
        return bug.sides().stream()
                .flatMap(side -> side.frames().stream()
                        .filter(frame -> !bug.ownCode().isLibrary(frame))
                        .limit(1))
                .min(Comparator.naturalOrder())
                .orElse(last);
    }

    private static String message(Description bug, List<ThreadPart> threads) {
        List<String> links = new ArrayList<>();
        for (ThreadPart thread : threads) {
            links.add("the [" + literal(thread.brief()) + "](" + (links.size() + 1) + ")");
        }
        StringBuilder text = new StringBuilder(literal(bug.title()) + ", between " + Words.list(links) + ".");
        bug.others()
                .forEach(other ->
                        text.append("\nAlso between: ").append(literal(other)).append('.'));
        bug.paragraphs()
                .forEach(paragraph -> text.append('\n').append(literal(paragraph.heading() + ": " + paragraph.text())));
        if (!bug.schedule().brief().isEmpty()) {
            text.append('\n')
                    .append(literal(bug.schedule().heading() + ": "
                            + String.join(" ", bug.schedule().brief())));
        }
        return text.toString();
    }

    private static String describe(ThreadPart thread) {
        StringBuilder text = new StringBuilder(thread.title());
        for (HeldLock lock : thread.locks()) {
            if (!lock.folded()) {
                text.append(", holding ").append(lock.name());
                lock.acquired().stream()
                        .limit(1)
                        .forEach(frame -> text.append(" since ").append(frame.text()));
            }
        }
        thread.origin().stream()
                .limit(1)
                .forEach(frame -> text.append(", started at ").append(frame.text()));
        return text + (thread.test().isEmpty() ? "" : ", during the test " + thread.test());
    }

    private void location(Description bug, int id, String site, String message) throws IOException {
        json.writeStartObject();
        json.writeNumberField("id", id);
        locations.writeFields(bug, site);
        SarifText.write(json, "message", literal(message));
        json.writeEndObject();
    }

    /** Code scanning ignores stacks, and shows each code flow as a path from its first step to its last. */
    private void codeFlow(Description bug, ThreadPart thread) throws IOException {
        List<Frame> frames = thread.stack().stream()
                .filter(frame -> !frame.folded())
                .limit(MAX_FRAMES)
                .toList();
        json.writeStartObject();
        SarifText.write(json, "message", literal(thread.title()));
        json.writeArrayFieldStart("threadFlows");
        json.writeStartObject();
        json.writeArrayFieldStart("locations");
        for (int i = frames.size() - 1; i >= 0; i--) {
            step(bug, frames.get(i), i == 0 ? describe(thread) : frames.get(i).text());
        }
        json.writeEndArray();
        json.writeEndObject();
        json.writeEndArray();
        json.writeEndObject();
    }

    private void stack(Description bug, ThreadPart thread) throws IOException {
        json.writeStartObject();
        SarifText.write(json, "message", literal(describe(thread)));
        json.writeArrayFieldStart("frames");
        for (Frame frame : thread.stack()) {
            step(bug, frame, "");
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private void step(Description bug, Frame frame, String message) throws IOException {
        json.writeStartObject();
        json.writeObjectFieldStart("location");
        locations.writeFields(bug, frame.text());
        if (!message.isEmpty()) {
            SarifText.write(json, "message", literal(message));
        }
        json.writeEndObject();
        json.writeEndObject();
    }

    private void properties(Bug bug, Report.Found main) throws IOException {
        json.writeObjectFieldStart("properties");
        json.writeStringField("trace", main.trace());
        json.writeStringField("detector", main.detector());
        String variable = Subject.of(main.finding()).variable();
        if (!variable.isEmpty()) {
            json.writeStringField("variable", variable);
        }
        json.writeNumberField("span", main.finding().span());
        SarifText.writeAll(json, KnownFindings.IDENTITIES, bug.identities(true));
        SarifText.writeAll(json, KnownFindings.SUSPECT_IDENTITIES, bug.identities(false));
        json.writeEndObject();
    }
}
