package dev.shortrace.connectors.report;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.FindingKind;
import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Repair;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Writes the fields of a report. {@link ReportDecoder} is its mirror. */
final class ReportEncoder implements Report.Visitor<IOException> {
    private final JsonGenerator json;
    private final FieldWriter fields;

    ReportEncoder(JsonGenerator json) {
        this.json = json;
        fields = new FieldWriter(json);
    }

    void write(Report report) throws IOException {
        json.writeStartObject();
        report.accept(this);
        json.writeNumberField("schema", ReportJson.SCHEMA);
        json.writeEndObject();
    }

    @Override
    public void found(Report.Found found) throws IOException {
        head(FindingKind.of(found.finding()).noun(), found);
        json.writeStringField("detector", found.detector());
        found.finding().accept(new FindingEncoder(json)).write();
    }

    @Override
    public void gap(Report.Gap gap) throws IOException {
        head("gap", gap);
        json.writeNumberField("expected", gap.expected());
        json.writeNumberField("resumed", gap.resumed());
        json.writeStringField("cause", gap.cause());
        fields.optional("pause", gap.isPause());
    }

    @Override
    public void rejected(Report.Rejected rejected) throws IOException {
        head("rejected", rejected);
        json.writeNumberField("partition", rejected.partition());
        json.writeNumberField("offset", rejected.offset());
        json.writeStringField("cause", rejected.cause());
    }

    @Override
    public void progress(Report.Progress progress) throws IOException {
        head("progress", progress);
        totals(progress.detector(), progress.window(), progress.totals(), true);
    }

    @Override
    public void finished(Report.Finished end) throws IOException {
        head("summary", end);
        totals(end.detector(), end.window(), end.totals(), end.error() == null && !end.unknownLosses());
        if (end.error() != null) {
            json.writeStringField("error", end.error());
        }
    }

    /** The spelling of a kind of repair, which stays the same if the constant is renamed. */
    static String id(Repair.Kind kind) {
        return switch (kind) {
            case ACQUIRE_OF_HELD_LOCK -> "acquireOfHeldLock";
            case RELEASE_OF_UNHELD_LOCK -> "releaseOfUnheldLock";
        };
    }

    private void head(String type, Report report) throws IOException {
        json.writeStringField("type", type);
        json.writeStringField("trace", report.trace());
    }

    private void totals(String detector, long window, Summary totals, boolean unbroken) throws IOException {
        json.writeStringField("detector", detector);
        if (window == Settings.ALL) {
            json.writeNullField("window");
        } else {
            json.writeNumberField("window", window);
        }
        json.writeNumberField("events", totals.events());
        json.writeNumberField("racyEvents", totals.racyEvents());
        json.writeNumberField("racyVariables", totals.racyVariables());
        json.writeNumberField("racySites", totals.racySites());
        json.writeNumberField("undecided", totals.undecided());
        json.writeNumberField("warnings", totals.repairs().size());
        json.writeNumberField("gaps", totals.gaps());
        json.writeBooleanField("complete", unbroken && totals.complete());
        repairs(totals.repairs());
        limits(totals.limits());
        json.writeArrayFieldStart("spans");
        for (long count : totals.spans()) {
            json.writeNumber(count);
        }
        json.writeEndArray();
        fields.counts("occurrences", totals.occurrences());
        fields.texts("shadowed", totals.shadowed());
        fields.counts("suppressed", totals.suppressed());
        json.writeNumberField("baselined", totals.baselined());
        if (!totals.occurrencesByKey().isEmpty()) {
            fields.counts("occurrencesByKey", totals.occurrencesByKey());
        }
        if (!totals.shadowedIdentities().equals(totals.shadowed())) {
            fields.texts(KnownFindings.SHADOWED_IDENTITIES, totals.shadowedIdentities());
        }
        fields.optional("confirmed", totals.confirmed());
        if (!totals.suspects().isEmpty()) {
            suspects(totals.suspects());
        }
        if (!totals.deadlocks().isEmpty()) {
            deadlocks(totals.deadlocks());
        }
        if (!totals.notes().isEmpty()) {
            notes(totals.notes());
        }
        fields.optional("droppedNotes", totals.droppedNotes());
        fields.optional("sync", totals.ownSyncOnly() ? "own" : "all", "all");
    }

    private void repairs(List<Repair> repairs) throws IOException {
        json.writeArrayFieldStart("repairs");
        for (Repair repair : repairs) {
            json.writeStartObject();
            json.writeStringField("kind", id(repair.kind()));
            json.writeNumberField("index", repair.index());
            json.writeStringField("thread", repair.thread());
            json.writeStringField("lock", repair.lock());
            json.writeNumberField("count", repair.count());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void limits(Summary.Limits limits) throws IOException {
        json.writeObjectFieldStart("limits");
        json.writeNumberField("historyCuts", limits.historyCuts());
        json.writeNumberField("narrowings", limits.narrowings());
        json.writeNumberField("narrowestWindow", limits.narrowestWindow());
        json.writeNumberField("forgottenSitePairs", limits.forgottenSitePairs());
        json.writeNumberField("unlistedShadowed", limits.unlistedShadowed());
        json.writeBooleanField("estimated", limits.estimated());
        if (limits.neededState() > 0) {
            json.writeNumberField("neededState", limits.neededState());
        }
        json.writeEndObject();
    }

    private void suspects(Summary.Suspects suspects) throws IOException {
        json.writeObjectFieldStart("suspects");
        json.writeNumberField("events", suspects.events());
        json.writeNumberField("distinct", suspects.distinct());
        json.writeNumberField("undecided", suspects.undecided());
        json.writeNumberField("repairs", suspects.repairs());
        json.writeNumberField("narrowings", suspects.narrowings());
        json.writeNumberField("narrowestWindow", suspects.narrowestWindow());
        fields.counts("occurrences", suspects.occurrences());
        fields.texts("shadowed", suspects.shadowed());
        json.writeEndObject();
    }

    private void deadlocks(Summary.Deadlocks deadlocks) throws IOException {
        json.writeObjectFieldStart("deadlocks");
        json.writeNumberField("events", deadlocks.events());
        json.writeNumberField("distinct", deadlocks.distinct());
        json.writeNumberField("hung", deadlocks.hung());
        json.writeNumberField("undecided", deadlocks.undecided());
        json.writeNumberField("searchesCut", deadlocks.searchesCut());
        fields.counts("occurrences", deadlocks.occurrences());
        json.writeEndObject();
    }

    private void notes(Map<String, String> notes) throws IOException {
        json.writeObjectFieldStart("notes");
        for (Map.Entry<String, String> note : notes.entrySet()) {
            json.writeStringField(note.getKey(), note.getValue());
        }
        json.writeEndObject();
    }
}
