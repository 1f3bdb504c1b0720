package dev.shortrace.job.trace;

import static dev.shortrace.job.trace.OperatorHarness.numbered;
import static dev.shortrace.job.trace.OperatorHarness.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.wire.BatchEncoder;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.Specs;
import dev.shortrace.job.sink.OutputRecord;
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

    private OperatorHarness operator;

    @BeforeEach
    void start() throws Exception {
        operator = new OperatorHarness(Settings.DEFAULT, 0);
    }

    @AfterEach
    void stop() throws Exception {
        operator.close();
    }

    @Test
    void aResentBatchIsDropped() throws Exception {
        operator.send("a", numbered(0, FIRST), numbered(1, SECOND), numbered(0, FIRST), BatchEncoder.endMarker(2));

        assertThat(operator.story()).containsExactly("a Found", "a Finished");
        assertThat(summary().totals().events()).isEqualTo(2);
        assertThat(Stream.of("events", "races", "racyEvents", "resentRecords", "finishedTraces", "liveTraces"))
                .map(operator::metric)
                .containsExactly(2L, 1L, 1L, 1L, 1L, 0L);
    }

    @Test
    void aMissingBatchIsAGapWithNoRaceAcrossIt() throws Exception {
        operator.send("a", numbered(0, FIRST), numbered(5, SECOND), BatchEncoder.endMarker(6));

        assertThat(operator.story()).containsExactly("a Gap", "a Finished");
        assertThat(operator.all(Report.Gap.class).get(0))
                .extracting("expected", "resumed")
                .containsExactly(1L, 5L);
        assertThat(operator.metric("gaps")).isEqualTo(1);
    }

    @Test
    void aPauseIsAGapThatRaisesNoAlert() throws Exception {
        byte[] resumed = ("#!gap\n" + SECOND).getBytes(StandardCharsets.UTF_8);
        operator.send("a", numbered(0, FIRST), resumed, BatchEncoder.endMarker(2));

        assertThat(operator.story()).containsExactly("a Gap", "a Finished");
        assertThat(operator.metric("pauses")).isEqualTo(1);
        assertThat(operator.metric("gaps")).isZero();
    }

    @Test
    void aStartInMidTraceIsAGap() throws Exception {
        operator.send("numbered", numbered(70, FIRST));
        operator.send("text", 0, 1, true, text(FIRST));
        operator.send("whole", 0, 1, true, numbered(0, FIRST));
        operator.send("later", 0, 1, false, text(FIRST));

        assertThat(operator.story()).containsExactly("numbered Gap", "text Gap");
    }

    @Test
    void aLossInThePartitionIsAGapOnlyWhereNumbersCannotRuleItOut() throws Exception {
        operator.send("text", text(FIRST));
        operator.send("numbered", numbered(0, FIRST));
        operator.send("text", 0, 1, true, text(SECOND));
        operator.send("numbered", 0, 1, true, numbered(1, SECOND));

        assertThat(operator.story()).containsExactly("text Gap", "numbered Found");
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
        operator.send("other", text(FIRST));
        operator.send("a", text(FIRST), value, text(SECOND), END);
        operator.send("other", text(SECOND));

        assertThat(operator.story()).containsExactly("a Rejected", "a Gap", "a Finished", "other Found");
        assertThat(summary().totals()).extracting("events", "gaps").containsExactly(2L, 1L);
        OutputRecord letter = operator.deadLetters.get(0);
        assertThat(letter.offset()).isEqualTo(2);
        assertThat(letter.size()).isEqualTo(value == null ? -1 : value.length);
        assertThat(letter.cause())
                .isEqualTo(operator.all(Report.Rejected.class).get(0).cause());
        assertThat(operator.metric("rejectedRecords")).isEqualTo(1);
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
        operator.send("a", values);
        operator.restart(Settings.DEFAULT, Duration.ZERO);
        operator.send("a", END);

        try (OperatorHarness singly = new OperatorHarness(Settings.DEFAULT, 0)) {
            for (byte[] value : values) {
                singly.send("a", value);
            }
            singly.send("a", END);
            assertThat(operator.reports).isEqualTo(singly.reports);
            assertThat(operator.story()).contains("a Found", "a Rejected");
        }
    }

    @Test
    void recordsWithNoKeyAreNeverAnalysed() throws Exception {
        operator.send(Bundle.NO_TRACE, text(FIRST), text(SECOND));

        assertThat(operator.story()).containsExactly(" Rejected", " Rejected");
        assertThat(operator.deadLetters).hasSize(2);
        assertThat(operator.statesInUse()).isEmpty();
    }

    @Test
    void textOnTwoPartitionsStopsTheTrace() throws Exception {
        operator.send("a", text(FIRST));
        operator.send("a", 3, 0, false, text(SECOND));
        operator.send("a", text(SECOND), END);

        assertThat(operator.story()).containsExactly("a Rejected", "a Finished");
        assertThat(summary().error()).contains("partitions 0 and 3");
        assertThat(operator.metric("splitTraces")).isEqualTo(1);
        assertThat(operator.metric("droppedRecords")).isEqualTo(2);
    }

    @Test
    void numberedBatchesMayMoveToAnotherPartition() throws Exception {
        operator.send("a", numbered(0, FIRST));
        operator.send("a", 1, 0, false, numbered(1, SECOND));
        operator.send("a", 2, 0, false, numbered(3, "T3|w(x)|3"));
        operator.send("a", 1, 0, false, numbered(2, SECOND));

        assertThat(operator.story()).containsExactly("a Found", "a Gap", "a Rejected");
        assertThat(operator.all(Report.Gap.class).get(0).cause()).contains("partitions 1 and 2");
    }

    @Test
    void nothingFollowsTheSummary() throws Exception {
        byte[][] whole = {numbered(0, FIRST, SECOND), BatchEncoder.endMarker(2)};
        operator.send("a", whole);
        operator.restart(Settings.DEFAULT, Duration.ofDays(1));
        operator.send("a", whole);
        operator.send("a", END, numbered(2, FIRST), text("nonsense"));
        operator.pass(Specs.IDLE.multipliedBy(2));

        assertThat(operator.reports).hasSize(2);
        assertThat(operator.story()).containsExactly("a Found", "a Finished");
        assertThat(operator.deadLetters)
                .extracting(OutputRecord::cause)
                .hasSize(2)
                .allMatch(cause -> cause.contains("after"));
    }

    @Test
    void aRefusedEventEndsTheTraceWithItsReason() throws Exception {
        operator.restart(Settings.DEFAULT.withStrict(true), Duration.ZERO);
        operator.send("a", text("T1|acq(l)|1", "T2|acq(l)|2"), text(FIRST, SECOND), END);

        assertThat(operator.story()).containsExactly("a Finished");
        assertThat(summary().error()).contains("event 1");
    }

    @Test
    void anIdleTraceEndsAndIsFreedAndAtLastForgotten() throws Exception {
        operator.send("a", text(FIRST, SECOND));
        operator.checkpoint();
        operator.pass(Specs.IDLE.minusSeconds(1));
        assertThat(operator.story()).containsExactly("a Found");
        assertThat(operator.all(Report.Progress.class)).hasSize(1);
        assertThat(operator.statesInUse()).hasSize(4);

        operator.pass(Specs.PROGRESS.plusSeconds(2));
        assertThat(operator.story()).containsExactly("a Found", "a Gap", "a Finished");
        assertThat(operator.statesInUse()).containsExactly("status");
        assertThat(operator.metric("stateBytes")).isZero();

        operator.jump(TraceFunction.MEMORY);
        assertThat(operator.statesInUse()).isEmpty();
    }

    @Test
    void onlyATraceWhoseEndMarkerCameIsComplete() throws Exception {
        operator.send("text", text(FIRST));
        operator.send("numbered", numbered(0, FIRST));
        operator.send("marked", text(FIRST), END);
        operator.restart(Settings.DEFAULT, Duration.ZERO);
        operator.pass(Specs.IDLE.multipliedBy(2));

        assertThat(operator.all(Report.Finished.class))
                .map(end -> end.trace() + " " + end.totals().complete() + " " + end.error())
                .containsExactlyInAnyOrder("text false null", "numbered false null", "marked true null");
        assertThat(operator.all(Report.Gap.class))
                .hasSize(2)
                .allMatch(gap -> gap.expected() == 1 && gap.cause().contains("no end marker"));
    }

    @Test
    void aTraceThatKeepsSendingReportsProgressAndIsNotIdle() throws Exception {
        for (int i = 0; i < 3; i++) {
            operator.send("a", text(FIRST));
            operator.pass(Specs.IDLE.minusSeconds(1));
        }

        assertThat(operator.story()).isEmpty();
        assertThat(operator.all(Report.Progress.class))
                .map(progress -> progress.totals().events())
                .containsExactly(1L, 2L, 3L);
    }

    @Test
    void neitherAnOutageNorASuspensionMakesATraceIdle() throws Exception {
        operator.send("a", text(FIRST));
        operator.pass(Specs.IDLE.minusSeconds(10));
        operator.restart(Settings.DEFAULT, Duration.ofDays(1));
        assertThat(operator.metric("liveTraces")).isEqualTo(1);
        operator.pass(Duration.ofMinutes(1));
        operator.jump(Duration.ofDays(1));
        operator.pass(Duration.ofMinutes(1));
        operator.send("a", text(SECOND));

        assertThat(operator.story()).containsExactly("a Found");
    }

    @Test
    void eventsAfterAnIdleEndBeginASecondPart() throws Exception {
        operator.send("a", numbered(0, FIRST));
        operator.send("b", text(FIRST));
        operator.send("c", numbered(0, FIRST));
        operator.pass(Specs.IDLE.multipliedBy(2));
        operator.reports.clear();

        operator.send("a", numbered(0, FIRST), numbered(1, SECOND, FIRST), BatchEncoder.endMarker(3));
        operator.send("b", text(SECOND));
        operator.send("c", BatchEncoder.endMarker(1));

        assertThat(operator.story()).containsExactly("a#2 Gap", "a#2 Found", "a#2 Finished", "b#2 Gap");
    }

    private Report.Finished summary() {
        return operator.all(Report.Finished.class).get(0);
    }
}
