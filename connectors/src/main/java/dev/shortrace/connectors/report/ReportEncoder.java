package dev.shortrace.connectors.report;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Repair;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.detectors.Witness;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Writes the fields of a report. {@link ReportDecoder} is its mirror. */
final class ReportEncoder implements Report.Visitor<IOException> {
    private final JsonGenerator json;

    ReportEncoder(JsonGenerator json) {
        this.json = json;
    }

    void write(Report report) throws IOException {
        json.writeStartObject();
        report.accept(this);
        json.writeNumberField("schema", ReportJson.SCHEMA);
        json.writeEndObject();
    }

    @Override
    public void found(Report.Found found) throws IOException {
        head("race", found);
        json.writeStringField("detector", found.detector().id());
        race(found.race());
    }

    @Override
    public void gap(Report.Gap gap) throws IOException {
        head("gap", gap);
        json.writeNumberField("expected", gap.expected());
        json.writeNumberField("resumed", gap.resumed());
        json.writeStringField("cause", gap.cause());
        if (gap.isPause()) {
            json.writeBooleanField("pause", true);
        }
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
        totals(end.detector(), end.window(), end.totals(), end.error() == null);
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

    private void race(Race race) throws IOException {
        json.writeStringField("variable", race.variable());
        json.writeNumberField("span", race.span());
        json.writeStringField("fingerprint", race.fingerprint());
        access("first", race.first());
        access("second", race.second());
        Witness witness = race.witness();
        if (witness != null) {
            witness(witness);
        }
    }

    private void access(String field, Access access) throws IOException {
        json.writeObjectFieldStart(field);
        json.writeNumberField("index", access.index());
        json.writeStringField("thread", access.thread());
        json.writeStringField("op", access.op().mnemonic());
        json.writeStringField("site", access.site());
        json.writeArrayFieldStart("stack");
        for (String frame : access.stack()) {
            json.writeString(frame);
        }
        json.writeEndArray();
        json.writeStringField("threadOrigin", access.threadOrigin());
        sections("locks", access.locks());
        json.writeEndObject();
    }

    private void witness(Witness witness) throws IOException {
        json.writeObjectFieldStart("witness");
        json.writeNumberField("from", witness.from());
        json.writeArrayFieldStart("threads");
        for (Witness.Progress progress : witness.threads()) {
            json.writeStartObject();
            json.writeStringField("thread", progress.thread());
            json.writeNumberField("through", progress.through());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeNumberField("omittedThreads", witness.omittedThreads());
        sections("sections", witness.sections());
        json.writeEndObject();
    }

    private void sections(String field, List<Section> sections) throws IOException {
        json.writeArrayFieldStart(field);
        for (Section section : sections) {
            json.writeStartObject();
            json.writeStringField("thread", section.thread());
            json.writeStringField("lock", section.lock());
            json.writeStringField("site", section.site());
            json.writeNumberField("acquired", section.acquired());
            json.writeNumberField("released", section.released());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void totals(Algorithm detector, long window, Summary totals, boolean unbroken) throws IOException {
        json.writeStringField("detector", detector.id());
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
        counts("occurrences", totals.occurrences());
        json.writeArrayFieldStart("shadowed");
        for (String fingerprint : totals.shadowed()) {
            json.writeString(fingerprint);
        }
        json.writeEndArray();
        counts("suppressed", totals.suppressed());
        json.writeNumberField("baselined", totals.baselined());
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
        json.writeEndObject();
    }

    private void counts(String field, Map<String, Long> counts) throws IOException {
        json.writeObjectFieldStart(field);
        for (Map.Entry<String, Long> entry : counts.entrySet()) {
            json.writeNumberField(entry.getKey(), entry.getValue());
        }
        json.writeEndObject();
    }
}
