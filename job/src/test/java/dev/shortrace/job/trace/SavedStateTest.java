package dev.shortrace.job.trace;

import static dev.shortrace.job.trace.OperatorHarness.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.connectors.wire.RecordDecoder;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Suppressions;
import dev.shortrace.events.EventBatch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class SavedStateTest {
    private static final byte[] END = text("#!end");

    @Property(tries = 12, seed = "4", shrinking = ShrinkingMode.OFF)
    void checkpointsRestartsAndEvictionsChangeNoReport(
            @ForAll long seed, @ForAll Algorithm algorithm, @ForAll boolean crowded) throws Exception {
        Random random = new Random(seed);
        Settings settings = Settings.DEFAULT.withAlgorithm(algorithm).withWindow(random.nextBoolean() ? 50 : 30_000);
        List<TraceAnalysis> plain = IntStream.range(0, 3)
                .mapToObj(trace -> new TraceAnalysis("t" + trace, settings))
                .toList();
        List<Report> expected = new ArrayList<>();
        EventBatch batch = new EventBatch();
        try (OperatorHarness operator = new OperatorHarness(settings, crowded ? 1 : 0)) {
            for (int step = 0; step < 60; step++) {
                int trace = random.nextInt(plain.size());
                byte[] record = randomEvents(random, 1 << random.nextInt(13));
                new RecordDecoder().decode(record, batch);
                plain.get(trace).accept(batch, expected::add);
                operator.send("t" + trace, record);
                int dice = random.nextInt(20);
                if (dice == 0) {
                    operator.restart(settings, Duration.ZERO);
                } else if (dice == 1) {
                    operator.send("t" + trace, text("#!gap"));
                    new RecordDecoder().decode(text("#!gap"), batch);
                    plain.get(trace).accept(batch, expected::add);
                } else if (dice < 6) {
                    operator.checkpoint();
                }
            }
            for (int trace = 0; trace < plain.size(); trace++) {
                operator.send("t" + trace, END);
                plain.get(trace).endOfEvents(expected::add);
                expected.add(plain.get(trace).finish(null));
            }
            assertThat(operator.reports).isEqualTo(expected).anyMatch(Report.Found.class::isInstance);
            assertThat(operator.statesInUse()).containsExactly("status");
        }
    }

    @Test
    void aRejectedRecordIsStillAGapAfterARestart() throws Exception {
        try (OperatorHarness operator = new OperatorHarness(Settings.DEFAULT, 0)) {
            operator.send("a", text("T1|w(x)|1"), text("nonsense"));
            operator.restart(Settings.DEFAULT, Duration.ZERO);
            operator.send("a", text("T2|w(x)|2"), END);

            assertThat(operator.story()).containsExactly("a Rejected", "a Gap", "a Finished");
        }
    }

    @Test
    void thousandsOfTracesStayWithinTheBound() throws Exception {
        long bound = 2 << 20;
        int traces = 2000;
        try (OperatorHarness operator = new OperatorHarness(Settings.DEFAULT, bound)) {
            for (String event : List.of("T1|w(x)|1", "T2|w(x)|2")) {
                for (int trace = 0; trace < traces; trace++) {
                    operator.send("t" + trace, text(event));
                    assertThat(operator.metric("stateBytes")).isBetween(1L, bound);
                }
            }
            assertThat(operator.all(Report.Found.class)).hasSize(traces);
            assertThat(operator.metric("liveTraces")).isEqualTo(traces);
            assertThat(operator.metric("evictions")).isEqualTo(2L * traces - operator.metric("heapTraces"));
        }
    }

    @Test
    void aTraceInFlightKeepsItsDetectorAndWindow() throws Exception {
        try (OperatorHarness operator = new OperatorHarness(Settings.DEFAULT, 0)) {
            operator.send("old", text("T1|w(x)|1", "T1|r(y)|1"));
            operator.restart(Settings.DEFAULT.withAlgorithm(Algorithm.HB).withWindow(2), Duration.ZERO);
            operator.send("old", text("T2|w(x)|2"), END);
            operator.send("new", text("T1|w(x)|1", "T1|r(y)|1", "T2|w(x)|2"), END);

            assertThat(operator.story()).containsExactly("old Found", "old Finished", "new Finished");
            assertThat(operator.all(Report.Finished.class))
                    .map(end -> end.detector() + " " + end.window())
                    .containsExactly("syncp 1000000", "hb 2");
        }
    }

    @Test
    void theLogIsReplayedUnderItsOwnSettingsAndWhatFollowsUnderTheNew() throws Exception {
        Settings changed =
                Settings.DEFAULT.withStrict(true).withSuppressions(new Suppressions(List.of("noisy"), Set.of()));
        try (OperatorHarness operator = new OperatorHarness(Settings.DEFAULT, 0)) {
            operator.send("a", text("T1|acq(l)|1", "T2|acq(l)|2", "T3|w(noisy)|3", "T4|w(noisy)|4"));
            operator.restart(changed, Duration.ZERO);
            operator.send("a", text("T5|w(noisy)|5"));
            operator.restart(changed, Duration.ZERO);
            operator.send("a", END);

            Report.Finished end = operator.all(Report.Finished.class).get(0);
            assertThat(end.error()).isNull();
            assertThat(end.totals().racyEvents()).isEqualTo(1);
            assertThat(end.totals().suppressed()).containsEntry("noisy", 1L);
        }
    }

    @Test
    void anUnknownVersionIsRefusedByNumber() throws Exception {
        try (OperatorHarness operator = new OperatorHarness(Settings.DEFAULT, 0)) {
            operator.overwriteStatus("a", new byte[] {9});

            assertThatThrownBy(() -> operator.send("a", END)).hasMessageContaining("has version 9");
        }
    }

    private static byte[] randomEvents(Random random, int count) {
        String[] operations = {"r", "r", "w", "vr", "vw", "acq", "rel"};
        String[] lines = new String[count];
        for (int i = 0; i < count; i++) {
            String operation = operations[random.nextInt(operations.length)];
            int operand = random.nextInt(operation.length() == 1 ? 300 : 3);
            lines[i] = "T" + random.nextInt(6) + "|" + operation + "(v" + operand + ")|" + random.nextInt(12);
        }
        return text(lines);
    }
}
