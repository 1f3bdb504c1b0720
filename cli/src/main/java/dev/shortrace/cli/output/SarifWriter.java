package dev.shortrace.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.report.KnownFindings;
import dev.shortrace.connectors.report.ReportJson;
import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/** {@code --format sarif}: a SARIF 2.1.0 log with a result for each distinct race, written as the races arrive. */
public final class SarifWriter implements ReportWriter {
    static final int MAX_RESULTS = 25_000;
    static final int MAX_NOTIFICATIONS = 1000;
    private static final int NOTIFICATION_CHARS = 1000;
    private static final String RULE = "data-race";

    private final JsonGenerator json;
    private final SarifLocations locations;
    private final Set<UUID> written = new HashSet<>();
    private final Set<UUID> unfinishedTraces = new HashSet<>();
    private final List<Notification> notifications = new ArrayList<>();
    private final Set<String> shadowed = new LinkedHashSet<>();
    private long omittedShadowed;
    private long omittedReports;
    private long omittedNotifications;
    private boolean anySummary;
    private boolean failed;

    private record Notification(String level, String text) {}

    public SarifWriter(OutputStream out, SourcePath sources) throws IOException {
        json = ReportJson.generator(out).useDefaultPrettyPrinter();
        locations = new SarifLocations(json, sources);
        json.writeStartObject();
        json.writeStringField(
                "$schema",
                "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json");
        json.writeStringField("version", "2.1.0");
        json.writeArrayFieldStart("runs");
        json.writeStartObject();
        tool();
        json.writeArrayFieldStart("results");
    }

    @Override
    public void write(Report report) throws IOException {
        if (!report.trace().isEmpty() && unfinishedTraces.size() < MAX_RESULTS) {
            unfinishedTraces.add(digest(report.trace()));
        }
        if (report instanceof Report.Found found && found.asRace().isPresent()) {
            UUID key = digest(found.asRace().orElseThrow().fingerprint()
                    + (Place.namesSource(found.asRace().orElseThrow()) ? "" : found.trace()));
            if (written.size() < MAX_RESULTS && written.add(key)) {
                result(found);
            } else if (!written.contains(key)) {
                omittedReports++;
            }
        } else if (report instanceof Report.Gap gap && gap.trace().isEmpty()) {
            note("warning", report, Incidents.describeLoss(gap) + ".");
        } else if (report instanceof Report.Rejected rejected) {
            note("warning", report, "Rejected " + Incidents.describe(rejected) + ".");
        } else if (report instanceof Report.Finished end) {
            summary(end);
        }
    }

    @Override
    public void flush() throws IOException {
        json.flush();
    }

    @Override
    public void close() throws IOException {
        if (json.isClosed()) {
            return;
        }
        try (json) {
            json.writeEndArray();
            invocation();
            properties();
            json.writeEndObject();
            json.writeEndArray();
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    private void tool() throws IOException {
        json.writeObjectFieldStart("tool");
        json.writeObjectFieldStart("driver");
        json.writeStringField("name", "shortrace");
        String version = SarifWriter.class.getPackage().getImplementationVersion();
        if (version != null) {
            json.writeStringField("version", version);
        }
        json.writeArrayFieldStart("rules");
        json.writeStartObject();
        json.writeStringField("id", RULE);
        json.writeStringField("name", "DataRace");
        text("shortDescription", "Data race");
        text(
                "fullDescription",
                "Two threads access one variable, at least one of them writes, and nothing orders the accesses.");
        text("help", "Hold one lock at both accesses, or make the variable volatile or atomic.");
        json.writeEndObject();
        json.writeEndArray();
        json.writeEndObject();
        json.writeEndObject();
    }

    private void result(Report.Found found) throws IOException {
        Race race = found.asRace().orElseThrow();
        json.writeStartObject();
        json.writeStringField("ruleId", RULE);
        json.writeNumberField("ruleIndex", 0);
        json.writeStringField("level", "error");
        text("message", message(race));
        location("locations", 0, found, race.second());
        location("relatedLocations", 1, found, race.first());
        json.writeArrayFieldStart("stacks");
        stack(found, race.first());
        stack(found, race.second());
        json.writeEndArray();
        json.writeObjectFieldStart("partialFingerprints");
        json.writeStringField(KnownFindings.SARIF_FINGERPRINT, race.fingerprint());
        json.writeEndObject();
        json.writeObjectFieldStart("properties");
        json.writeStringField("trace", found.trace());
        json.writeStringField("detector", found.detector());
        json.writeStringField("variable", race.variable());
        json.writeNumberField("span", race.span());
        json.writeEndObject();
        json.writeEndObject();
    }

    private static String message(Race race) {
        StringBuilder text = new StringBuilder("Data race on " + literal(race.variable()) + ": nothing orders this "
                + literal(Words.access(race.second())) + " after the [" + literal(Words.access(race.first()))
                + "](1).");
        Explanation.HandOver handOver = Explanation.handOver(race);
        if (handOver != null) {
            text.append('\n').append(literal(handOver.describe()));
        }
        List<String> schedule = Explanation.schedule(race);
        if (!schedule.isEmpty()) {
            text.append("\nSchedule that makes them meet: ").append(literal(String.join(" ", schedule)));
        }
        return text.toString();
    }

    private void location(String field, int id, Report.Found found, Access access) throws IOException {
        json.writeArrayFieldStart(field);
        json.writeStartObject();
        json.writeNumberField("id", id);
        locations.writeFields(found, access.site());
        text("message", literal(describe(access)));
        json.writeEndObject();
        json.writeEndArray();
    }

    private void stack(Report.Found found, Access access) throws IOException {
        List<String> frames = new ArrayList<>(access.stack());
        frames.add(0, access.site());
        json.writeStartObject();
        text("message", literal(describe(access)));
        json.writeArrayFieldStart("frames");
        for (String frame : frames) {
            json.writeStartObject();
            json.writeObjectFieldStart("location");
            locations.writeFields(found, frame);
            json.writeEndObject();
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private static String describe(Access access) {
        List<String> locks = access.locks().stream().map(Section::lock).toList();
        String origin = access.threadOrigin();
        return "Event " + access.index() + ": " + Words.kind(access) + " by " + access.thread()
                + (origin.isEmpty() ? "" : ", started at " + Words.site(origin)) + ", holding "
                + (locks.isEmpty() ? "no lock" : String.join(", ", locks)) + ".";
    }

    private void summary(Report.Finished end) {
        anySummary = true;
        failed |= end.error() != null;
        unfinishedTraces.remove(digest(end.trace()));
        for (String fingerprint : end.totals().shadowed()) {
            if (shadowed.size() < MAX_RESULTS) {
                shadowed.add(fingerprint);
            } else if (!shadowed.contains(fingerprint)) {
                omittedShadowed++;
            }
        }
        Verdict verdict = Verdict.of(end.detector(), end.window(), end.totals(), end.error());
        String level = end.error() != null ? "error" : verdict.complete() ? "note" : "warning";
        note(level, end, (verdict.headline() + " " + String.join(" ", verdict.losses())).strip());
        for (Map.Entry<String, Long> pattern : end.totals().suppressed().entrySet()) {
            note(
                    "note",
                    end,
                    "race:" + pattern.getKey() + " kept out " + Words.count(pattern.getValue(), "racy event") + ".");
        }
        if (end.totals().baselined() > 0) {
            note(
                    "note",
                    end,
                    "The baseline kept out " + Words.count(end.totals().baselined(), "racy event") + ".");
        }
    }

    /** Mere notes may take only half of the room, so that they do not crowd out warnings. */
    private void note(String level, Report about, String text) {
        if (notifications.size() < (level.equals("note") ? MAX_NOTIFICATIONS / 2 : MAX_NOTIFICATIONS)) {
            String named = about.trace().isEmpty() ? text : about.trace() + ": " + text;
            notifications.add(new Notification(level, PlainText.shorten(named, NOTIFICATION_CHARS)));
        } else {
            omittedNotifications++;
        }
    }

    private void invocation() throws IOException {
        if (!anySummary || !unfinishedTraces.isEmpty()) {
            failed = true;
            notifications.add(
                    new Notification("error", "The command ended before a trace did, so races may be missing."));
        }
        if (omittedReports > 0 || omittedNotifications > 0) {
            notifications.add(new Notification(
                    "warning",
                    "This log is full. It leaves out " + Words.count(omittedReports, "race report") + " and "
                            + Words.count(omittedNotifications, "notification") + "; --format jsonl has them all."));
        }
        json.writeArrayFieldStart("invocations");
        json.writeStartObject();
        json.writeBooleanField("executionSuccessful", !failed);
        json.writeArrayFieldStart("toolExecutionNotifications");
        for (Notification notification : notifications) {
            json.writeStartObject();
            json.writeStringField("level", notification.level());
            text("message", literal(notification.text()));
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
        json.writeEndArray();
    }

    /** What a baseline needs beside the results. */
    private void properties() throws IOException {
        json.writeObjectFieldStart("properties");
        json.writeFieldName(KnownFindings.SHADOWED);
        json.writeArray(shadowed.toArray(new String[0]), 0, shadowed.size());
        json.writeNumberField("unlistedShadowed", omittedShadowed);
        json.writeEndObject();
    }

    private void text(String field, String text) throws IOException {
        json.writeObjectFieldStart(field);
        json.writeStringField("text", text);
        json.writeEndObject();
    }

    /** Even in a plain SARIF message, square brackets make a link and braces a placeholder. */
    private static String literal(String text) {
        return PlainText.of(text.replace("\\", "\\\\"))
                .replace("[", "\\[")
                .replace("]", "\\]")
                .replace("{", "{{")
                .replace("}", "}}");
    }

    /** A key of fixed size, however long the names are. */
    private static UUID digest(String text) {
        return UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8));
    }
}
