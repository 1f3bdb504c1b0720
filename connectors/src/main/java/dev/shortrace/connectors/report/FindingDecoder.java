package dev.shortrace.connectors.report;

import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Suspect;
import dev.shortrace.detectors.Witness;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the fields that {@link FindingEncoder} writes. A field added later must be optional here. */
final class FindingDecoder {
    private FindingDecoder() {}

    static Race race(JsonFields record) throws ReportFormatException {
        String variable = record.text("variable");
        String fingerprint = record.text("fingerprint");
        return new Race(
                variable,
                access(record.object("first")),
                access(record.object("second")),
                fingerprint,
                witness(record),
                record.text("name", variable),
                record.text("identity", fingerprint),
                record.text("key", fingerprint),
                record.isSet("confirmed"));
    }

    static Finding suspect(JsonFields record) throws ReportFormatException {
        if (record.has("waits")) {
            return deadlock(record, false);
        }
        Race pair = race(record);
        return new Suspect(
                pair.variable(),
                pair.first(),
                pair.second(),
                pair.fingerprint(),
                pair.name(),
                pair.identity(),
                pair.key(),
                record.texts("orderedBy"));
    }

    static Deadlock deadlock(JsonFields record, boolean proved) throws ReportFormatException {
        List<Deadlock.Wait> waits = new ArrayList<>();
        for (JsonFields wait : record.list("waits", JsonFields.class)) {
            String lock = wait.text("lock");
            String site = wait.text("site");
            waits.add(new Deadlock.Wait(
                    wait.number("index"),
                    wait.text("thread"),
                    lock,
                    wait.text("name", lock),
                    site,
                    wait.text("frame", site),
                    wait.texts("stack"),
                    wait.isSet("own"),
                    wait.text("test", ""),
                    section(wait.object("held"))));
        }
        if (waits.isEmpty()) {
            throw new ReportFormatException("field 'waits' is empty");
        }
        String fingerprint = record.text("fingerprint");
        return new Deadlock(
                waits,
                proved,
                record.isSet("hung"),
                fingerprint,
                witness(record),
                record.text("name"),
                record.text("identity", fingerprint),
                record.text("key", fingerprint),
                record.texts("orderedBy"));
    }

    private static Access access(JsonFields access) throws ReportFormatException {
        Op op = switch (access.text("op")) {
            case "r" -> Op.READ;
            case "w" -> Op.WRITE;
            default -> throw ReportFormatException.unknown("access", access.text("op"));
        };
        String site = access.text("site");
        String origin = access.text("threadOrigin");
        return new Access(
                access.number("index"),
                access.text("thread"),
                op,
                site,
                access.list("stack", String.class),
                origin,
                sections(access, "locks"),
                access.text("frame", site),
                access.isSet("own"),
                access.isSet("lazy"),
                access.text("test", ""),
                access.text("originFrame", origin),
                access.texts("originStack"));
    }

    private static @Nullable Witness witness(JsonFields record) throws ReportFormatException {
        if (!record.has("witness")) {
            return null;
        }
        JsonFields witness = record.object("witness");
        List<Witness.Progress> threads = new ArrayList<>();
        for (JsonFields progress : witness.list("threads", JsonFields.class)) {
            threads.add(new Witness.Progress(progress.text("thread"), progress.number("through")));
        }
        return new Witness(
                witness.number("from"), threads, witness.smallNumber("omittedThreads"), sections(witness, "sections"));
    }

    private static List<Section> sections(JsonFields owner, String field) throws ReportFormatException {
        List<Section> sections = new ArrayList<>();
        for (JsonFields section : owner.list(field, JsonFields.class)) {
            sections.add(section(section));
        }
        return sections;
    }

    private static Section section(JsonFields s) throws ReportFormatException {
        String lock = s.text("lock");
        String site = s.text("site");
        return new Section(
                s.text("thread"),
                lock,
                site,
                s.number("acquired"),
                s.number("released"),
                s.text("name", lock),
                s.text("frame", site),
                s.texts("stack"),
                s.isSet("own"),
                s.isSet("shared"));
    }
}
