package dev.shortrace.connectors.report;

import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Repair;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads the fields that {@link ReportEncoder} writes. A field added later must be optional here. */
final class ReportDecoder {
    /** Release 0.1 had no field {@code pause}, and told a pause by these words. */
    private static final String PAUSE_IN_0_1 = "the producer left out events";

    private ReportDecoder() {}

    static void checkSchema(JsonFields record) throws ReportFormatException {
        long schema = record.number("schema");
        if (schema != ReportJson.SCHEMA) {
            throw new ReportFormatException(
                    "the record has schema " + schema + ", and this release reads schema " + ReportJson.SCHEMA);
        }
    }

    static Report decode(JsonFields record) throws ReportFormatException {
        checkSchema(record);
        String type = record.text("type");
        String trace = record.text("trace");
        return switch (type) {
            case "race" -> found(record, FindingDecoder.race(record));
            case "suspect" -> found(record, FindingDecoder.suspect(record));
            case "deadlock" -> found(record, FindingDecoder.deadlock(record, true));
            case "gap" -> gap(trace, record);
            case "rejected" ->
                new Report.Rejected(
                        trace, record.smallNumber("partition"), record.number("offset"), record.text("cause"));
            case "progress" -> new Report.Progress(trace, record.text("detector"), window(record), totals(record));
            case "summary" -> finished(trace, record);
            default -> throw ReportFormatException.unknown("record type", type);
        };
    }

    private static Report.Gap gap(String trace, JsonFields record) throws ReportFormatException {
        long expected = record.number("expected");
        long resumed = record.number("resumed");
        String cause = record.text("cause");
        boolean pause = record.has("pause") ? record.flag("pause") : expected == resumed && cause.equals(PAUSE_IN_0_1);
        return new Report.Gap(trace, expected, resumed, cause, pause);
    }

    private static Report.Found found(JsonFields record, Finding finding) throws ReportFormatException {
        return new Report.Found(record.text("trace"), record.text("detector"), finding);
    }

    private static Report.Finished finished(String trace, JsonFields record) throws ReportFormatException {
        Summary totals = totals(record);
        String error = record.has("error") ? record.text("error") : null;
        boolean unknownLosses =
                error == null && totals.complete() && record.has("complete") && !record.flag("complete");
        return new Report.Finished(trace, record.text("detector"), window(record), totals, error, unknownLosses);
    }

    private static long window(JsonFields record) throws ReportFormatException {
        return record.has("window") ? record.number("window") : Settings.ALL;
    }

    private static Summary totals(JsonFields record) throws ReportFormatException {
        List<Repair> repairs = new ArrayList<>();
        for (JsonFields r : record.list("repairs", JsonFields.class)) {
            // A kind that a later release added is left out. The summary's field "complete" still tells of it.
            for (Repair.Kind kind : Repair.Kind.values()) {
                if (ReportEncoder.id(kind).equals(r.text("kind"))) {
                    repairs.add(
                            new Repair(kind, r.number("index"), r.text("thread"), r.text("lock"), r.number("count")));
                }
            }
        }
        JsonFields limits = record.object("limits");
        return new Summary(
                record.number("events"),
                record.number("racyEvents"),
                record.number("racyVariables"),
                record.number("racySites"),
                record.number("undecided"),
                record.number("gaps"),
                repairs,
                new Summary.Limits(
                        limits.number("historyCuts"),
                        limits.number("narrowings"),
                        limits.number("narrowestWindow"),
                        limits.number("forgottenSitePairs"),
                        limits.number("unlistedShadowed"),
                        limits.flag("estimated"),
                        limits.count("neededState")),
                record.list("spans", Long.class),
                record.counts("occurrences"),
                record.list("shadowed", String.class),
                record.counts("suppressed"),
                record.number("baselined"),
                record.has("occurrencesByKey") ? record.counts("occurrencesByKey") : Map.of(),
                KnownFindings.shadowedIdentities(record),
                record.count("confirmed"),
                record.has("suspects") ? suspects(record.object("suspects")) : Summary.Suspects.NONE,
                record.has("deadlocks") ? deadlocks(record.object("deadlocks")) : Summary.Deadlocks.NONE,
                record.has("notes") ? record.map("notes", String.class) : Map.of(),
                record.count("droppedNotes"),
                record.text("sync", "all").equals("own"));
    }

    private static Summary.Suspects suspects(JsonFields s) throws ReportFormatException {
        return new Summary.Suspects(
                s.count("events"),
                s.count("distinct"),
                s.count("undecided"),
                s.count("repairs"),
                s.count("narrowings"),
                s.count("narrowestWindow"),
                s.counts("occurrences"),
                s.texts("shadowed"));
    }

    private static Summary.Deadlocks deadlocks(JsonFields d) throws ReportFormatException {
        return new Summary.Deadlocks(
                d.count("events"),
                d.count("distinct"),
                d.count("hung"),
                d.count("undecided"),
                d.count("searchesCut"),
                d.counts("occurrences"));
    }
}
