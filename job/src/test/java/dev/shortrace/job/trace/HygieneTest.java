package dev.shortrace.job.trace;

import static dev.shortrace.job.trace.Rig.numbered;
import static dev.shortrace.job.trace.Rig.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.connectors.report.Report;
import dev.shortrace.connectors.wire.BatchEncoder;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.Specs;
import dev.shortrace.job.sink.Outgoing;
import dev.shortrace.job.source.Bundle;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@link #FIRST} and {@link #SECOND} race unless a gap lies between them. */
class HygieneTest {
    private static final String FIRST = "T1|w(x)|1";
    private static final String SECOND = "T2|w(x)|2";
    private static final byte[] END = text("#!end");

    private Rig rig;

    @BeforeEach
    void start() throws Exception {
        rig = new Rig(Settings.DEFAULT, 0);
    }

    @AfterEach
    void stop() throws Exception {
        rig.close();
    }

    @Test
    void aResentBatchIsDropped() throws Exception {
        rig.send("a", numbered(0, FIRST), numbered(1, SECOND), numbered(0, FIRST), BatchEncoder.endMarker(2));

        assertThat(rig.story()).containsExactly("a Found", "a Finished");
        assertThat(summary().totals().events()).isEqualTo(2);
        assertThat(Stream.of("events", "races", "racyEvents", "resentRecords", "finishedTraces", "liveTraces"))
                .map(rig::metric)
                .containsExactly(2L, 1L, 1L, 1L, 1L, 0L);
    }

    @Test
    void aMissingBatchIsAGapWithNoRaceAcrossIt() throws Exception {
        rig.send("a", numbered(0, FIRST), numbered(5, SECOND), BatchEncoder.endMarker(6));

        assertThat(rig.story()).containsExactly("a Gap", "a Finished");
        assertThat(rig.all(Report.Gap.class).get(0))
                .extracting("expected", "resumed")
                .containsExactly(1L, 5L);
        assertThat(rig.metric("gaps")).isEqualTo(1);
    }

    @Test
    void aPauseIsAGapThatRaisesNoAlert() throws Exception {
        byte[] resumed = ("#!gap\n" + SECOND).getBytes(StandardCharsets.UTF_8);
        rig.send("a", numbered(0, FIRST), resumed, BatchEncoder.endMarker(2));

        assertThat(rig.story()).containsExactly("a Gap", "a Finished");
        assertThat(rig.metric("pauses")).isEqualTo(1);
        assertThat(rig.metric("gaps")).isZero();
    }

    @Test
    void aStartInMidTraceIsAGap() throws Exception {
        rig.send("numbered", numbered(70, FIRST));
        rig.send("text", 0, 1, true, text(FIRST));
        rig.send("whole", 0, 1, true, numbered(0, FIRST));
        rig.send("later", 0, 1, false, text(FIRST));

        assertThat(rig.story()).containsExactly("numbered Gap", "text Gap");
    }

    @Test
    void aLossInThePartitionIsAGapOnlyWhereNumbersCannotRuleItOut() throws Exception {
        rig.send("text", text(FIRST));
        rig.send("numbered", numbered(0, FIRST));
        rig.send("text", 0, 1, true, text(SECOND));
        rig.send("numbered", 0, 1, true, numbered(1, SECOND));

        assertThat(rig.story()).containsExactly("text Gap", "numbered Found");
    }

    static Stream<byte[]> unusable() throws Exception {
        byte[] corrupt = numbered(1, "T3|r(y)|3");
        corrupt[corrupt.length - 6] ^= 1;
        byte[] oversized = new byte[3 << 20];
        Arrays.fill(oversized, (byte) '\n');
        return Stream.of(null, text("T3|r(y)|3", "nonsense"), corrupt, oversized);
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("unusable")
    void anUnusableRecordIsADeadLetterAndAGapInItsOwnTrace(byte[] value) throws Exception {
        rig.send("other", text(FIRST));
        rig.send("a", text(FIRST), value, text(SECOND), END);
        rig.send("other", text(SECOND));

        assertThat(rig.story()).containsExactly("a Rejected", "a Gap", "a Finished", "other Found");
        assertThat(summary().totals()).extracting("events", "gaps").containsExactly(2L, 1L);
        Outgoing letter = rig.deadLetters.get(0);
        assertThat(letter.offset()).isEqualTo(2);
        assertThat(letter.size()).isEqualTo(value == null ? -1 : value.length);
        assertThat(letter.cause())
                .isEqualTo(rig.all(Report.Rejected.class).get(0).cause());
        assertThat(rig.metric("rejectedRecords")).isEqualTo(1);
    }

    @Test
    void howRecordsAreBundledChangesNoReport() throws Exception {
        String[] odd = {
            "",
            "title",
            "thread|op|site",
            "# note",
            "#!gap",
            "  at Caller.java:1",
            "T1|oops(x)|1",
            "T1|w(\u00e9)|1",
            FIRST + "\n",
            SECOND + "\r\n",
            FIRST + "\r",
            "title\n" + FIRST,
            FIRST + "\n" + SECOND,
            "T1|w(x)"
        };
        Random random = new Random(1);
        byte[][] values = new byte[3000][];
        Arrays.setAll(
                values,
                i -> text(
                        random.nextInt(5) == 0
                                ? odd[random.nextInt(odd.length)]
                                : "T" + random.nextInt(3) + "|w(x)|" + random.nextInt(50)));
        rig.send("a", values);
        rig.restart(Settings.DEFAULT, Duration.ZERO);
        rig.send("a", END);

        try (Rig singly = new Rig(Settings.DEFAULT, 0)) {
            for (byte[] value : values) {
                singly.send("a", value);
            }
            singly.send("a", END);
            assertThat(rig.reports).isEqualTo(singly.reports);
            assertThat(rig.story()).contains("a Found", "a Rejected");
        }
    }

    @Test
    void recordsWithNoKeyAreNeverAnalysed() throws Exception {
        rig.send(Bundle.NO_TRACE, text(FIRST), text(SECOND));

        assertThat(rig.story()).containsExactly(" Rejected", " Rejected");
        assertThat(rig.deadLetters).hasSize(2);
        assertThat(rig.statesInUse()).isEmpty();
    }

    @Test
    void textOnTwoPartitionsStopsTheTrace() throws Exception {
        rig.send("a", text(FIRST));
        rig.send("a", 3, 0, false, text(SECOND));
        rig.send("a", text(SECOND), END);

        assertThat(rig.story()).containsExactly("a Rejected", "a Finished");
        assertThat(summary().error()).contains("partitions 0 and 3");
        assertThat(rig.metric("splitTraces")).isEqualTo(1);
        assertThat(rig.metric("droppedRecords")).isEqualTo(2);
    }

    @Test
    void numberedBatchesMayMoveToAnotherPartition() throws Exception {
        rig.send("a", numbered(0, FIRST));
        rig.send("a", 1, 0, false, numbered(1, SECOND));
        rig.send("a", 2, 0, false, numbered(3, "T3|w(x)|3"));
        rig.send("a", 1, 0, false, numbered(2, SECOND));

        assertThat(rig.story()).containsExactly("a Found", "a Gap", "a Rejected");
        assertThat(rig.all(Report.Gap.class).get(0).cause()).contains("partitions 1 and 2");
    }

    @Test
    void nothingFollowsTheSummary() throws Exception {
        byte[][] whole = {numbered(0, FIRST, SECOND), BatchEncoder.endMarker(2)};
        rig.send("a", whole);
        rig.restart(Settings.DEFAULT, Duration.ofDays(1));
        rig.send("a", whole);
        rig.send("a", END, numbered(2, FIRST), text("nonsense"));
        rig.pass(Specs.IDLE.multipliedBy(2));

        assertThat(rig.reports).hasSize(2);
        assertThat(rig.story()).containsExactly("a Found", "a Finished");
        assertThat(rig.deadLetters).extracting(Outgoing::cause).hasSize(2).allMatch(cause -> cause.contains("after"));
    }

    @Test
    void aRefusedEventEndsTheTraceWithItsReason() throws Exception {
        rig.restart(Settings.DEFAULT.withStrict(true), Duration.ZERO);
        rig.send("a", text("T1|acq(l)|1", "T2|acq(l)|2"), text(FIRST, SECOND), END);

        assertThat(rig.story()).containsExactly("a Finished");
        assertThat(summary().error()).contains("event 1");
    }

    @Test
    void anIdleTraceEndsAndIsFreedAndAtLastForgotten() throws Exception {
        rig.send("a", text(FIRST, SECOND));
        rig.checkpoint();
        rig.pass(Specs.IDLE.minusSeconds(1));
        assertThat(rig.story()).containsExactly("a Found");
        assertThat(rig.all(Report.Progress.class)).hasSize(1);
        assertThat(rig.statesInUse()).hasSize(4);

        rig.pass(Specs.PROGRESS.plusSeconds(2));
        assertThat(rig.story()).containsExactly("a Found", "a Gap", "a Finished");
        assertThat(rig.statesInUse()).containsExactly("status");
        assertThat(rig.metric("stateBytes")).isZero();

        rig.jump(TraceFunction.MEMORY);
        assertThat(rig.statesInUse()).isEmpty();
    }

    @Test
    void onlyATraceWhoseEndMarkerCameIsComplete() throws Exception {
        rig.send("text", text(FIRST));
        rig.send("numbered", numbered(0, FIRST));
        rig.send("marked", text(FIRST), END);
        rig.restart(Settings.DEFAULT, Duration.ZERO);
        rig.pass(Specs.IDLE.multipliedBy(2));

        assertThat(rig.all(Report.Finished.class))
                .map(end -> end.trace() + " " + end.totals().complete() + " " + end.error())
                .containsExactlyInAnyOrder("text false null", "numbered false null", "marked true null");
        assertThat(rig.all(Report.Gap.class))
                .hasSize(2)
                .allMatch(gap -> gap.expected() == 1 && gap.cause().contains("no end marker"));
    }

    @Test
    void aTraceThatKeepsSendingReportsProgressAndIsNotIdle() throws Exception {
        for (int i = 0; i < 3; i++) {
            rig.send("a", text(FIRST));
            rig.pass(Specs.IDLE.minusSeconds(1));
        }

        assertThat(rig.story()).isEmpty();
        assertThat(rig.all(Report.Progress.class))
                .map(progress -> progress.totals().events())
                .containsExactly(1L, 2L, 3L);
    }

    @Test
    void neitherAnOutageNorASuspensionMakesATraceIdle() throws Exception {
        rig.send("a", text(FIRST));
        rig.pass(Specs.IDLE.minusSeconds(10));
        rig.restart(Settings.DEFAULT, Duration.ofDays(1));
        assertThat(rig.metric("liveTraces")).isEqualTo(1);
        rig.pass(Duration.ofMinutes(1));
        rig.jump(Duration.ofDays(1));
        rig.pass(Duration.ofMinutes(1));
        rig.send("a", text(SECOND));

        assertThat(rig.story()).containsExactly("a Found");
    }

    @Test
    void eventsAfterAnIdleEndBeginASecondPart() throws Exception {
        rig.send("a", numbered(0, FIRST));
        rig.send("b", text(FIRST));
        rig.send("c", numbered(0, FIRST));
        rig.pass(Specs.IDLE.multipliedBy(2));
        rig.reports.clear();

        rig.send("a", numbered(0, FIRST), numbered(1, SECOND, FIRST), BatchEncoder.endMarker(3));
        rig.send("b", text(SECOND));
        rig.send("c", BatchEncoder.endMarker(1));

        assertThat(rig.story()).containsExactly("a#2 Gap", "a#2 Found", "a#2 Finished", "b#2 Gap");
    }

    private Report.Finished summary() {
        return rig.all(Report.Finished.class).get(0);
    }
}
