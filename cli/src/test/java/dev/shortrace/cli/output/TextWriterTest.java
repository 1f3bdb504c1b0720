package dev.shortrace.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Repair;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.detectors.Suppressions;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextWriterTest {
    private static final TextStyle VERBOSE = new TextStyle(false, false, true);

    @Test
    void explainsARaceThatTheLockOrderHid(@TempDir Path folder) throws IOException {
        assertThat(text(Samples.hiddenRace("shop/1"), Samples.sources(folder))).isEqualTo("""
                Data race on com.acme.Cache.hits@17
                  write by worker-1#23 (event 2), holding no lock
                    at Cache.get(Cache.java:8)
                       | hits++;
                    at Server.handle(Server.java:52)
                    thread started at Server.start(Server.java:31)
                  read by metrics#24 (event 6)
                    at Cache.report(Cache.java:18)
                       | return hits;
                    at Metrics.poll(Metrics.java:27)
                    holding com.acme.Cache@17, acquired at Cache.report(Cache.java:16)
                    thread started at Metrics.start(Metrics.java:18)
                  Why this run hid it:
                    After its access, worker-1#23 released com.acme.Cache@17 (event 4) before metrics#24 acquired it
                    (event 5). That ordered the accesses by luck: metrics#24 can take the lock first.
                  Schedule that makes them meet:
                    1. Everything before event 2 runs as recorded.
                    2. worker-1#23 pauses just before its write (event 2).
                    3. metrics#24 runs up to its read (event 6). Now either access can go first.
                  Race dfa82a59750dfab2, span 5, found by syncp in shop/1

                Summary of shop/1: 1 race in 7 events
                  Complete: no syncp race with a span up to 1,000,000 events was missed.
                  1 racy event on 1 variable at 1 site.
                     Span up to  Racy events  Found with that window
                              8            1  100%  ########################

                """);
    }

    @Test
    void claimsNoHidingOrScheduleWithoutEvidence() throws IOException {
        assertThat(text(VERBOSE, Samples.races("t", 1)))
                .contains("Schedule", "at site 0")
                .doesNotContain("hid it");
        assertThat(text(VERBOSE, Samples.repeatedRace("t", Settings.DEFAULT.withAlgorithm(Algorithm.HB), 2)))
                .contains("Data race on x0", "only a consequence")
                .doesNotContain("Schedule");
    }

    @Test
    void namesTheOtherThreadsThatMustRun() throws IOException {
        List<Report> reports = Samples.analyse("t", Settings.DEFAULT, detector -> {
            detector.accept("A", Op.WRITE, "x", "");
            for (int i = 1; i <= 6; i++) {
                detector.accept("H" + i, Op.VOLATILE_WRITE, "s", "");
            }
            detector.accept("B", Op.VOLATILE_READ, "s", "");
            detector.accept("B", Op.WRITE, "x", "");
        });
        assertThat(text(reports)).doesNotContain("Schedule", "runs through");
        assertThat(text(VERBOSE, reports))
                .contains("at an unknown site")
                .containsIgnoringWhitespaces("H6 runs through event 6, H5 through event 5,", "and 2 more threads");
    }

    @Test
    void givesARepeatOneLine() throws IOException {
        assertThat(text(Samples.repeatedRace("t", Settings.DEFAULT.withEveryEvent(true), 3)))
                .containsOnlyOnce("Data race on")
                .contains(
                        "again in t: x2, write by T1 (event 4) and read by T2 (event 5)\n\nSummary of t: 1 race in 6 events");
    }

    @Test
    void showsARaceAtOnce() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new TextWriter(new BufferedOutputStream(bytes), new SourcePath(List.of()), TextStyle.DEFAULT)
                .write(Samples.races("t", 1).get(0));
        assertThat(bytes.toString(UTF_8)).startsWith("Data race on v0");
    }

    @Test
    void countsTheHitsOfEachSuppression() throws IOException {
        Settings settings = Settings.DEFAULT.withSuppressions(new Suppressions(List.of("^x*", "unused"), Set.of()));
        assertThat(text(Samples.repeatedRace("t", settings, 3)))
                .contains("no new race in 6 events", " 3  race:^x*\n", " 0  race:unused\n");
    }

    @Test
    void saysAllThatWasGivenUp() throws IOException {
        Summary totals = new Summary(
                1_234_567,
                4,
                3,
                2,
                5,
                6,
                List.of(new Repair(Repair.Kind.RELEASE_OF_UNHELD_LOCK, 9, "T1", "l", 7)),
                new Summary.Limits(1, 8, 900, 10, 0, true, 300 << 20),
                List.of(3L, 0L, 0L, 1L),
                Map.of("f", 4L),
                List.of(),
                Map.of(),
                11);
        assertThat(text(List.of(new Report.Finished("t", Algorithm.SYNCP, 12, totals, "line 3: cut short"))))
                .doesNotContain("Complete")
                .containsIgnoringWhitespaces(
                        "1 race in 1,234,567 events",
                        "Incomplete",
                        "stopped early: line 3: cut short",
                        "5 events stayed undecided",
                        "6 gaps",
                        "repaired 7 times, first at event 9: T1 releases l",
                        "narrowed 8 times, to as few as 900 events",
                        "--max-state 300M should keep it whole",
                        "about 3 variables",
                        "forgot 10 reported pairs",
                        "2 3 75% #",
                        "12 1 100% #",
                        "11 the baseline");
    }

    @Test
    void showsEveryLossAndOnlyTheFirstPauseOfATrace() throws IOException {
        String cause = "the producer left out events";
        List<Report> gaps = List.of(
                new Report.Gap("a", 1, 1, cause, true),
                new Report.Gap("a", 2, 2, cause, true),
                new Report.Gap("a", 3, 5, cause),
                new Report.Gap("b", 6, 6, cause, true),
                new Report.Gap("", 0, 0, "records expired"));

        assertThat(text(gaps).lines())
                .containsExactly(
                        "Gap in a: events missing before event 1 (" + cause
                                + "); the summary counts further such pauses",
                        "Gap in a: 2 events missing before event 5 (" + cause + ")",
                        "Gap in b: events missing before event 6 (" + cause
                                + "); the summary counts further such pauses",
                        "Whole traces may be missing: records expired");
    }

    @Test
    void keepsNamesAsText() throws IOException {
        assertThat(text(Samples.hostile()))
                .contains("Data race on " + Samples.HOSTILE_SHOWN, "Gap in " + Samples.HOSTILE_SHOWN, "Rejected input")
                .doesNotContainPattern(Samples.CONTROL);
    }

    private static String text(List<Report> reports, Path... sources) throws IOException {
        return text(TextStyle.DEFAULT, reports, sources);
    }

    static String text(TextStyle style, List<Report> reports, Path... sources) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Samples.write(new TextWriter(bytes, new SourcePath(List.of(sources)), style), reports);
        return bytes.toString(UTF_8);
    }
}
