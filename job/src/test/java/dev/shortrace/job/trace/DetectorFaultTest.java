package dev.shortrace.job.trace;

import static dev.shortrace.job.trace.Rig.numbered;
import static dev.shortrace.job.trace.Rig.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.connectors.report.Report;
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

    private Rig rig;

    @BeforeEach
    void start() throws Exception {
        rig = new Rig(Settings.DEFAULT, 0);
        rig.send("good", text(FIRST));
        rig.send("bad", numbered(BatchDetector.MAX_INDEX, FIRST));
        rig.checkpoint();
        rig.reports.clear();
    }

    @AfterEach
    void stop() throws Exception {
        rig.close();
    }

    @Test
    void aFaultAtAnEventStopsOnlyItsTrace() throws Exception {
        rig.send("bad", text(SECOND), END);

        assertOnlyTheBadTraceStopped();
    }

    @Test
    void aFaultInARunOfLinesStopsOnlyItsTrace() throws Exception {
        rig.send("bad", text(SECOND), text(FIRST), END);

        assertOnlyTheBadTraceStopped();
    }

    @Test
    void aFaultAtARejectedRecordStopsOnlyItsTrace() throws Exception {
        rig.send("bad", text("nonsense"), END);

        assertOnlyTheBadTraceStopped();
    }

    @Test
    void aFaultAfterALossStopsOnlyItsTrace() throws Exception {
        rig.send("bad", 0, 1, true, text(SECOND), END);

        assertOnlyTheBadTraceStopped();
    }

    @Test
    void aFaultAtAnIdleEndStopsOnlyItsTrace() throws Exception {
        rig.pass(Specs.IDLE.multipliedBy(2));
        rig.send("bad", text(SECOND));

        assertThat(rig.story()).containsExactlyInAnyOrder("bad Finished", "good Gap", "good Finished");
        assertThat(rig.all(Report.Finished.class))
                .filteredOn(end -> end.error() != null)
                .map(Report::trace)
                .containsExactly("bad");
    }

    @Test
    void aFailingOutputIsNotBlamedOnTheDetector() {
        RuntimeException failure = new IllegalStateException("the output is closed");
        rig.failNextOutput(failure);

        assertThatThrownBy(() -> rig.send("good", text(SECOND))).isSameAs(failure);
    }

    @Test
    void theEventsBeforeAStopAreCounted() throws Exception {
        rig.restart(Settings.DEFAULT.withStrict(true), Duration.ZERO);
        rig.send("strict", text(FIRST, "T1|acq(l)|1", "T2|acq(l)|2", SECOND));

        assertThat(rig.all(Report.Finished.class).get(0).totals().events()).isEqualTo(2);
        assertThat(rig.metric("events")).isEqualTo(2);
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
        assertThat(rig.metric("droppedRecords")).isEqualTo(1);
        assertThat(rig.metric("liveTraces")).isEqualTo(1);
        rig.restart(Settings.DEFAULT, Duration.ZERO);
        rig.send("bad", text(SECOND), END);
        rig.send("good", text(SECOND), END);

        assertThat(rig.story())
                .filteredOn(report -> !report.equals("bad Rejected"))
                .containsExactly("bad Finished", "good Found", "good Finished");
        assertThat(rig.all(Report.Finished.class).get(0).error())
                .startsWith("the detector failed")
                .contains("offset 3 of partition 0", "cannot resume");
        assertThat(rig.all(Report.Finished.class).get(1).error()).isNull();
        assertThat(rig.statesInUse()).containsExactly("status");
    }
}
