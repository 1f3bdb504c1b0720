package dev.shortrace.job.trace;

import static dev.shortrace.job.trace.OperatorHarness.numbered;
import static dev.shortrace.job.trace.OperatorHarness.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.internal.BatchDetector;
import dev.shortrace.job.Specs;
import java.time.Duration;
import java.util.stream.Stream;
import org.apache.flink.util.ExceptionUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The trace "bad" has run past the highest index, so its detector throws at whatever comes next. */
class DetectorFaultTest {
    private static final String FIRST = "T1|w(x)|1";
    private static final String SECOND = "T2|w(x)|2";
    private static final byte[] END = text("#!end");

    private OperatorHarness operator;

    @BeforeEach
    void start() throws Exception {
        operator = new OperatorHarness(Settings.DEFAULT, 0);
        operator.send("good", text(FIRST));
        operator.send("bad", numbered(BatchDetector.MAX_INDEX, FIRST));
        operator.checkpoint();
        operator.reports.clear();
    }

    @AfterEach
    void stop() throws Exception {
        operator.close();
    }

    @Test
    void aFaultAtAnEventStopsOnlyItsTrace() throws Exception {
        operator.send("bad", text(SECOND), END);

        assertOnlyTheBadTraceStopped();
    }

    @Test
    void aFaultInARunOfLinesStopsOnlyItsTrace() throws Exception {
        operator.send("bad", text(SECOND), text(FIRST), END);

        assertOnlyTheBadTraceStopped();
    }

    @Test
    void aFaultAtARejectedRecordStopsOnlyItsTrace() throws Exception {
        operator.send("bad", text("nonsense"), END);

        assertOnlyTheBadTraceStopped();
    }

    @Test
    void aFaultAfterALossStopsOnlyItsTrace() throws Exception {
        operator.send("bad", 0, 1, true, text(SECOND), END);

        assertOnlyTheBadTraceStopped();
    }

    @Test
    void aFaultAtAnIdleEndStopsOnlyItsTrace() throws Exception {
        operator.pass(Specs.IDLE.multipliedBy(2));
        operator.send("bad", text(SECOND));

        assertThat(operator.story()).containsExactlyInAnyOrder("bad Finished", "good Gap", "good Finished");
        assertThat(operator.all(Report.Finished.class))
                .filteredOn(end -> end.error() != null)
                .map(Report::trace)
                .containsExactly("bad");
    }

    @Test
    void aFailingOutputIsNotBlamedOnTheDetector() {
        RuntimeException failure = new IllegalStateException("the output is closed");
        operator.failNextOutput(failure);

        assertThatThrownBy(() -> operator.send("good", text(SECOND))).isSameAs(failure);
    }

    @Test
    void theEventsBeforeAStopAreCounted() throws Exception {
        operator.restart(Settings.DEFAULT.withStrict(true), Duration.ZERO);
        operator.send("strict", text(FIRST, "T1|acq(l)|1", "T2|acq(l)|2", SECOND));

        assertThat(operator.all(Report.Finished.class).get(0).totals().events()).isEqualTo(2);
        assertThat(operator.metric("events")).isEqualTo(2);
    }

    static Stream<Throwable> bugs() {
        return Stream.of(
                new NullPointerException("no row"), new NegativeArraySizeException(), new StackOverflowError());
    }

    @ParameterizedTest
    @MethodSource("bugs")
    void aBugOfAnyKindBecomesTheTracesError(Throwable bug) {
        assertThat(DetectorGuard.attempt("a", () -> "here", () -> ExceptionUtils.rethrow(bug)))
                .isEqualTo("the detector failed here: " + bug);
    }

    @Test
    void aFullHeapFailsTheJob() {
        Error full = new OutOfMemoryError();

        assertThatThrownBy(() -> DetectorGuard.attempt("a", () -> "here", () -> ExceptionUtils.rethrow(full)))
                .isSameAs(full);
    }

    private void assertOnlyTheBadTraceStopped() throws Exception {
        assertThat(operator.metric("droppedRecords")).isEqualTo(1);
        assertThat(operator.metric("liveTraces")).isEqualTo(1);
        operator.restart(Settings.DEFAULT, Duration.ZERO);
        operator.send("bad", text(SECOND), END);
        operator.send("good", text(SECOND), END);

        assertThat(operator.story())
                .filteredOn(report -> !report.equals("bad Rejected"))
                .containsExactly("bad Finished", "good Found", "good Finished");
        assertThat(operator.all(Report.Finished.class).get(0).error())
                .startsWith("the detector failed")
                .contains("offset 3 of partition 0", "cannot resume");
        assertThat(operator.all(Report.Finished.class).get(1).error()).isNull();
        assertThat(operator.statesInUse()).containsExactly("status");
    }
}
