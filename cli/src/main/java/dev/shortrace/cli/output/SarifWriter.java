package dev.shortrace.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.description.Incidents;
import dev.shortrace.analysis.description.Place;
import dev.shortrace.analysis.description.Rule;
import dev.shortrace.analysis.description.Table;
import dev.shortrace.analysis.description.Verdict;
import dev.shortrace.analysis.description.Words;
import dev.shortrace.analysis.grouping.Bug;
import dev.shortrace.analysis.grouping.Bugs;
import dev.shortrace.connectors.report.KnownFindings;
import dev.shortrace.connectors.report.ReportJson;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/** {@code --format sarif}: a SARIF 2.1.0 log with a result for each bug, written on close. */
public final class SarifWriter implements ReportWriter, Report.Visitor<RuntimeException> {
    static final int MAX_RESULTS = 25_000;
    static final int MAX_NOTIFICATIONS = 1000;
    private static final int NOTIFICATION_CHARS = 1000;

    private final JsonGenerator json;
    private final SarifResults results;
    private final String category;
    private final Bugs bugs = new Bugs();
    private final Set<UUID> unfinishedTraces = new HashSet<>();
    private final List<Notification> notifications = new ArrayList<>();
    private final Set<String> shadowed = new LinkedHashSet<>();
    private final Set<String> shadowedFingerprints = new LinkedHashSet<>();
    private final Set<String> shadowedSuspects = new LinkedHashSet<>();
    private long omittedShadowed;
    private long omittedReports;
    private long omittedNotifications;
    private boolean anyAnalysed;

    private record Notification(String level, String text) {}

    /** Code scanning tells the logs of one upload apart by their categories. An empty one is left out. */
    public SarifWriter(OutputStream out, SourcePath sources, String category) throws IOException {
        this.category = category;
        json = ReportJson.generator(out).useDefaultPrettyPrinter();
        results = new SarifResults(json, sources);
    }

    @Override
    public void write(Report report) {
        if (!report.trace().isEmpty() && unfinishedTraces.size() < MAX_RESULTS) {
            unfinishedTraces.add(SarifText.digest(report.trace()));
        }
        report.accept(this);
    }

    @Override
    public void observe(Report.Progress progress) {
        bugs.ownCode().add(progress.totals());
    }

    @Override
    public void found(Report.Found found) {
        String scope = Place.namesSource(found.finding()) ? "" : found.trace();
        if (bugs.size() < MAX_RESULTS || bugs.contains(found, scope)) {
            bugs.add(found, scope);
        } else {
            omittedReports++;
        }
    }

    @Override
    public void gap(Report.Gap gap) {
        if (gap.trace().isEmpty()) {
            note("warning", gap, Incidents.describeLoss(gap) + ".");
        }
    }

    @Override
    public void rejected(Report.Rejected rejected) {
        note("warning", rejected, "Rejected " + Incidents.describe(rejected) + ".");
    }

    @Override
    public void progress(Report.Progress progress) {
        observe(progress);
    }

    @Override
    public void finished(Report.Finished end) {
        anyAnalysed |= end.error() == null || end.totals().events() > 0;
        unfinishedTraces.remove(SarifText.digest(end.trace()));
        bugs.ownCode().add(end.totals());
        keep(shadowed, end.totals().shadowedIdentities());
        end.totals().shadowed().stream()
                .limit(MAX_RESULTS - shadowedFingerprints.size())
                .forEach(shadowedFingerprints::add);
        keep(shadowedSuspects, end.totals().suspects().shadowed());
        Verdict verdict = Verdict.of(end);
        verdict.warnings().forEach(warning -> note("warning", end, warning));
        List<String> sentences = new ArrayList<>(List.of(verdict.headline()));
        sentences.addAll(verdict.losses());
        sentences.addAll(verdict.notes());
        note(verdict.complete() ? "note" : "warning", end, String.join(" ", sentences));
        for (Table.Row row : Table.keptOut(end.totals(), MAX_NOTIFICATIONS).rows()) {
            note(
                    "note",
                    end,
                    "Events kept out by " + row.text() + ": " + row.numbers().get(0) + ".");
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() throws IOException {
        if (json.isClosed()) {
            return;
        }
        try (json) {
            json.writeStartObject();
            json.writeStringField(
                    "$schema",
                    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json");
            json.writeStringField("version", "2.1.0");
            json.writeArrayFieldStart("runs");
            json.writeStartObject();
            tool();
            if (!category.isEmpty()) {
                json.writeObjectFieldStart("automationDetails");
                json.writeStringField("id", category + "/");
                json.writeEndObject();
            }
            json.writeArrayFieldStart("results");
            for (Bug bug : bugs.ranked()) {
                results.write(bug);
            }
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
        for (Rule rule : Rule.values()) {
            json.writeStartObject();
            json.writeStringField("id", rule.id());
            json.writeStringField("name", rule.symbol());
            SarifText.write(json, "shortDescription", rule.title());
            SarifText.write(json, "fullDescription", rule.meaning());
            SarifText.write(json, "help", rule.help());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
        json.writeEndObject();
    }

    private void keep(Set<String> kept, List<String> identities) {
        for (String identity : identities) {
            if (kept.size() < MAX_RESULTS) {
                kept.add(identity);
            } else if (!kept.contains(identity)) {
                omittedShadowed++;
            }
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

    /** Code scanning drops a whole log that did not succeed, so a trace that was cut short is only a warning. */
    private void invocation() throws IOException {
        boolean failed = !anyAnalysed || !unfinishedTraces.isEmpty();
        if (failed) {
            notifications.add(new Notification(
                    "error",
                    unfinishedTraces.isEmpty()
                            ? "No trace was analysed."
                            : "The command ended before a trace did, so races may be missing."));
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
            SarifText.write(json, "message", SarifText.literal(notification.text()));
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
        json.writeEndArray();
    }

    /** What a baseline needs beside the results. */
    private void properties() throws IOException {
        json.writeObjectFieldStart("properties");
        SarifText.writeAll(json, KnownFindings.SHADOWED, shadowedFingerprints);
        SarifText.writeAll(json, KnownFindings.SHADOWED_IDENTITIES, shadowed);
        SarifText.writeAll(json, KnownFindings.SHADOWED_SUSPECTS, shadowedSuspects);
        json.writeNumberField("unlistedShadowed", omittedShadowed);
        json.writeEndObject();
    }
}
