package dev.shortrace.connectors.report;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Repair;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.detectors.Witness;
import java.util.ArrayList;
import java.util.List;

/** Reads the fields that {@link ReportEncoder} writes. A field added later must be optional here. */
final class ReportDecoder {
    /** Release 0.1 had no field {@code pause}, and told a pause by these words. */
    private static final String PAUSE_IN_0_1 = "the producer left out events";

    private ReportDecoder() {}

    static Report decode(JsonFields record) throws ReportFormatException {
        long schema = record.number("schema");
        if (schema != ReportJson.SCHEMA) {
            throw new ReportFormatException(
                    "the record has schema " + schema + ", and this release reads schema " + ReportJson.SCHEMA);
        }
        String type = record.text("type");
        String trace = record.text("trace");
        return switch (type) {
            case "race" -> new Report.Found(trace, detector(record), race(record));
            case "gap" -> gap(trace, record);
            case "rejected" ->
                new Report.Rejected(
                        trace, record.smallNumber("partition"), record.number("offset"), record.text("cause"));
            case "progress" -> new Report.Progress(trace, detector(record), window(record), totals(record));
            case "summary" ->
                new Report.Finished(
                        trace,
                        detector(record),
                        window(record),
                        totals(record),
                        record.has("error") ? record.text("error") : null);
            default -> throw unknown("record type", type);
        };
    }

    private static Report.Gap gap(String trace, JsonFields record) throws ReportFormatException {
        long expected = record.number("expected");
        long resumed = record.number("resumed");
        String cause = record.text("cause");
        boolean pause = record.has("pause") ? record.flag("pause") : expected == resumed && cause.equals(PAUSE_IN_0_1);
        return new Report.Gap(trace, expected, resumed, cause, pause);
    }

    private static Algorithm detector(JsonFields record) throws ReportFormatException {
        String id = record.text("detector");
        try {
            return Algorithm.ofId(id);
        } catch (IllegalArgumentException e) {
            throw unknown("detector", id);
        }
    }

    private static long window(JsonFields record) throws ReportFormatException {
        return record.has("window") ? record.number("window") : Settings.ALL;
    }

    private static Race race(JsonFields record) throws ReportFormatException {
        return new Race(
                record.text("variable"),
                access(record.object("first")),
                access(record.object("second")),
                record.text("fingerprint"),
                record.has("witness") ? witness(record.object("witness")) : null);
    }

    private static Access access(JsonFields access) throws ReportFormatException {
        Op op = switch (access.text("op")) {
            case "r" -> Op.READ;
            case "w" -> Op.WRITE;
            default -> throw unknown("access", access.text("op"));
        };
        return new Access(
                access.number("index"),
                access.text("thread"),
                op,
                access.text("site"),
                access.list("stack", String.class),
                access.text("threadOrigin"),
                sections(access, "locks"));
    }

    private static Witness witness(JsonFields witness) throws ReportFormatException {
        List<Witness.Progress> threads = new ArrayList<>();
        for (JsonFields progress : witness.list("threads", JsonFields.class)) {
            threads.add(new Witness.Progress(progress.text("thread"), progress.number("through")));
        }
        return new Witness(
                witness.number("from"), threads, witness.smallNumber("omittedThreads"), sections(witness, "sections"));
    }

    private static List<Section> sections(JsonFields owner, String field) throws ReportFormatException {
        List<Section> sections = new ArrayList<>();
        for (JsonFields s : owner.list(field, JsonFields.class)) {
            sections.add(new Section(
                    s.text("thread"), s.text("lock"), s.text("site"), s.number("acquired"), s.number("released")));
        }
        return sections;
    }

    private static Summary totals(JsonFields record) throws ReportFormatException {
        List<Repair> repairs = new ArrayList<>();
        for (JsonFields r : record.list("repairs", JsonFields.class)) {
            repairs.add(new Repair(
                    repairKind(r.text("kind")),
                    r.number("index"),
                    r.text("thread"),
                    r.text("lock"),
                    r.number("count")));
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
                        limits.flag("estimated")),
                record.list("spans", Long.class),
                record.counts("occurrences"),
                record.list("shadowed", String.class),
                record.counts("suppressed"),
                record.number("baselined"));
    }

    private static Repair.Kind repairKind(String id) throws ReportFormatException {
        for (Repair.Kind kind : Repair.Kind.values()) {
            if (ReportEncoder.id(kind).equals(id)) {
                return kind;
            }
        }
        throw unknown("repair", id);
    }

    private static ReportFormatException unknown(String what, String value) {
        return new ReportFormatException("unknown " + what + " '" + PlainText.of(PlainText.shorten(value, 40)) + "'");
    }
}
