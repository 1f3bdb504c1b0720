package dev.shortrace.connectors.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportJsonTest {
    private static final Summary.Limits NO_LIMITS = new Summary.Limits(0, 0, 0, 0, 0, false);

    private static final Summary TOTALS = new Summary(
            50,
            7,
            6,
            5,
            4,
            3,
            List.of(
                    new Repair(Repair.Kind.ACQUIRE_OF_HELD_LOCK, 8, "T1", "l", 2),
                    new Repair(Repair.Kind.RELEASE_OF_UNHELD_LOCK, 9, "T2", "m", 11)),
            new Summary.Limits(12, 13, 14, 15, 18, true),
            List.of(0L, 3L, 4L),
            Map.of("0123456789abcdef", 7L),
            List.of("fedcba9876543210"),
            Map.of("Stats.*", 16L),
            17);

    private static final Race RACE = new Race(
            "x",
            new Access(
                    10,
                    "T1",
                    Op.WRITE,
                    "A.f(A.java:3)",
                    List.of("A.g(A.java:9)"),
                    "A.main(A.java:20)",
                    List.of(new Section("T1", "m", "A.g(A.java:8)", 9, -1))),
            new Access(15, "T2", Op.READ, "", List.of(), "", List.of()),
            "0123456789abcdef",
            new Witness(9, List.of(new Witness.Progress("T2", 14)), 2, List.of(new Section("T2", "l", "7", 13, 14))));

    private static final List<Report> ONE_OF_EACH = List.of(
            new Report.Found("shop/1", Algorithm.SYNCP, RACE),
            new Report.Gap("shop/1", 16, 40, "events are missing"),
            new Report.Rejected("shop/1", 3, 77, "line 1: no operation"),
            new Report.Progress("shop/1", Algorithm.SHB, Settings.ALL, TOTALS),
            new Report.Finished("shop/1", Algorithm.HB, 3000, TOTALS, "line 51: cut short"));

    @Test
    void readsAndWritesSchemaOne() throws IOException {
        List<String> lines;
        try (InputStream in = getClass().getResourceAsStream("reports-v1.jsonl")) {
            lines = new String(in.readAllBytes(), UTF_8).lines().toList();
        }
        assertThat(lines).hasSameSizeAs(ONE_OF_EACH);
        for (int i = 0; i < lines.size(); i++) {
            assertThat(decode(lines.get(i))).isEqualTo(ONE_OF_EACH.get(i));
            assertThat(encode(ONE_OF_EACH.get(i))).isEqualTo(lines.get(i));
        }
    }

    @Test
    void readsAndWritesEveryFieldOfSuspectsAndDeadlocks() throws IOException {
        List<Report> reports = new ArrayList<>();
        for (String line : findings()) {
            reports.add(decode(line));
            assertThat(encode(decode(line))).isEqualTo(line);
            assertThat(ReportShortener.shorten(decode(line), ReportJson.MAX_BYTES))
                    .isEqualTo(decode(line));
        }
        assertThat(reports.subList(0, 4))
                .map(report -> report.asFinding().orElseThrow())
                .map(finding -> finding.getClass().getSimpleName() + " " + finding.proved())
                .containsExactly("Race true", "Suspect false", "Deadlock true", "Deadlock false");
    }

    @Test
    void keepsTheLimitThatANarrowingNames() throws IOException {
        String line = encode(ONE_OF_EACH.get(ONE_OF_EACH.size() - 1))
                .replace("\"estimated\":true", "\"estimated\":true,\"neededState\":19");

        assertThat(encode(ReportShortener.shorten(decode(line), ReportJson.MAX_BYTES)))
                .isEqualTo(line)
                .contains("neededState");
    }

    @Test
    void tellsAPauseOfTheFirstReleaseByItsWords() throws IOException {
        String cause = "the producer left out events";
        String record =
                "{\"type\":\"gap\",\"trace\":\"t\",\"expected\":4,\"resumed\":%d,\"cause\":\"%s\",\"schema\":1}";

        assertThat(decode(record.formatted(4, cause))).isEqualTo(new Report.Gap("t", 4, 4, cause, true));
        assertThat(decode(record.formatted(5, cause))).isEqualTo(new Report.Gap("t", 4, 5, cause, false));
        assertThat(decode(record.formatted(4, "lost"))).isEqualTo(new Report.Gap("t", 4, 4, "lost", false));
    }

    @Test
    void readsASummaryWithALaterDetectorAndRepairAndKeepsItIncomplete() throws IOException {
        Summary repaired = new Summary(
                1,
                0,
                0,
                0,
                0,
                0,
                TOTALS.repairs().subList(0, 1),
                NO_LIMITS,
                List.of(),
                Map.of(),
                List.of(),
                Map.of(),
                0);
        String later = encode(new Report.Finished("t", Algorithm.HB, 2, repaired, null))
                .replace("\"hb\"", "\"wcp\"")
                .replace("acquireOfHeldLock", "later");

        assertThat(encode(decode(later))).contains("\"detector\":\"wcp\"", "\"complete\":false");
    }

    @Test
    void shortensToAnyLimitOrAsFarAsItCan() throws IOException {
        for (String line : findings()) {
            Report report = decode(line.replace("p.A.", "p".repeat(3000)));
            assertThat(ReportJson.encode(report, 3000).length).isLessThanOrEqualTo(3000);
            assertThat(ReportJson.decode(ReportJson.encode(report, 1))).hasSameClassAs(report);
        }
    }

    private List<String> findings() throws IOException {
        try (InputStream in = getClass().getResourceAsStream("findings-v1.jsonl")) {
            return new String(in.readAllBytes(), UTF_8).lines().toList();
        }
    }

    @Test
    void anotherTraceIdChangesNothingElse() {
        for (Report report : ONE_OF_EACH) {
            assertThat(encode(report.withTrace("demo")))
                    .isEqualTo(encode(report).replace("shop/1", "demo"));
        }
    }

    @Test
    void ignoresUnknownFieldsAtEveryDepth() throws IOException {
        Report found = ONE_OF_EACH.get(0);
        String later = encode(found).replace("{", "{\"later\":[1.5,null,{\"type\":123456789012345678901234567890}],");
        assertThat(decode(later)).isEqualTo(found);
    }

    @Test
    void anErrorMakesASummaryIncomplete() {
        Summary clean =
                new Summary(1, 0, 0, 0, 0, 0, List.of(), NO_LIMITS, List.of(), Map.of(), List.of(), Map.of(), 0);
        assertThat(encode(new Report.Finished("t", Algorithm.HB, 2, clean, null)))
                .contains("\"complete\":true");
        assertThat(encode(new Report.Finished("t", Algorithm.HB, 2, clean, "bad")))
                .contains("\"complete\":false");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            T1|w(x)|1                                         ; not valid JSON
            [1]                                               ; not one JSON object
            {}{}                                              ; not one JSON object
            {"user":1}                                        ; 'schema' is missing
            {"schema":2,"type":"gap"}                         ; has schema 2
            {"schema":1,"type":"livelock","trace":"t"}        ; unknown record type 'livelock'
            {"schema":1,"type":"gap","trace":7}               ; 'trace' has the wrong type
            {"schema":1,"type":"deadlock","trace":"t","waits":[]} ; 'waits' is empty
            """)
    void namesWhatIsWrongWithAForeignRecord(String record, String cause) {
        assertThatThrownBy(() -> decode(record))
                .isInstanceOf(ReportFormatException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void refusesATombstoneAndEndlessNesting() {
        assertThatThrownBy(() -> ReportJson.decode(null)).isInstanceOf(ReportFormatException.class);
        assertThatThrownBy(() -> decode("{\"a\":" + "[".repeat(100_000))).isInstanceOf(ReportFormatException.class);
    }

    @Test
    void damageFailsOnlyWithTheCheckedException() throws IOException {
        List<String> records = new ArrayList<>(findings());
        ONE_OF_EACH.forEach(report -> records.add(encode(report)));
        Random random = new Random(1);
        int rounds = Integer.getInteger("fuzz.rounds", 5000);
        int refused = 0;
        for (int i = 0; i < rounds; i++) {
            byte[] json = records.get(i % records.size()).getBytes(UTF_8);
            json[random.nextInt(json.length)] = (byte) random.nextInt();
            try {
                ReportJson.decode(json);
            } catch (ReportFormatException e) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(rounds / 2);
    }

    @Test
    void keepsEveryCharacterAndWritesNoControl() throws IOException {
        StringBuilder all = new StringBuilder();
        for (int c = 0; c <= Character.MAX_VALUE; c++) {
            all.append((char) c);
        }
        Report gap = new Report.Gap("t", 0, 1, all.toString());
        String json = encode(gap);
        assertThat(decode(json)).isEqualTo(gap);
        assertThat(json).doesNotContainPattern("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]").contains("变");
    }

    @Test
    void shortensAHugeRaceVisibly() throws IOException {
        String name = "\u001b".repeat(5000);
        List<Section> locks = Collections.nCopies(300, new Section(name, name, name, 1, 2));
        Access access = new Access(3, name, Op.WRITE, name, Collections.nCopies(300, name), name, locks);
        Witness witness = new Witness(0, Collections.nCopies(300, new Witness.Progress(name, 2)), 5, locks);
        byte[] json =
                ReportJson.encode(new Report.Found("t", Algorithm.SYNCP, new Race(name, access, access, "f", witness)));

        assertThat(json.length).isLessThanOrEqualTo(ReportJson.MAX_BYTES);
        Report.Found read = (Report.Found) ReportJson.decode(json);
        assertThat(read.asRace().orElseThrow().variable()).endsWith("...");
        assertThat(read.asRace().orElseThrow().first().stack())
                .last()
                .asString()
                .matches("\\.\\.\\. \\d+ more");
        assertThat(read.asRace().orElseThrow().witness().threads().size()
                        + read.asRace().orElseThrow().witness().omittedThreads())
                .isEqualTo(305);
        assertThat(ReportJson.encode(read)).isEqualTo(json);
    }

    @Test
    void aShortenedSummaryKeepsItsTotalOfHits() throws IOException {
        Map<String, Long> hits = new LinkedHashMap<>();
        for (int i = 0; i < 50_000; i++) {
            hits.put("com.acme.Generated" + i, 2L);
        }
        Summary totals = new Summary(1, 0, 0, 0, 0, 0, List.of(), NO_LIMITS, List.of(), Map.of(), List.of(), hits, 0);
        byte[] json = ReportJson.encode(new Report.Finished("t", Algorithm.HB, 2, totals, null));

        assertThat(json.length).isLessThanOrEqualTo(ReportJson.MAX_BYTES);
        Map<String, Long> read =
                ((Report.Finished) ReportJson.decode(json)).totals().suppressed();
        assertThat(read.values().stream().mapToLong(Long::longValue).sum()).isEqualTo(100_000);
    }

    private static String encode(Report report) {
        return new String(ReportJson.encode(report), UTF_8);
    }

    private static Report decode(String json) throws ReportFormatException {
        return ReportJson.decode(json.getBytes(UTF_8));
    }
}
