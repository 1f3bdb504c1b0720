package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.detectors.internal.collection.Pacing;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** Clocks with many slots are trees that share their parts. They give the same verdicts, in little memory. */
class ManyThreadsTest {
    @Property(tries = 200, seed = "31")
    void verdictsAndSchedulesAreThoseOfTheOracle(@ForAll Algorithm algorithm, @ForAll Random random)
            throws IOException {
        List<Event> trace = RandomTraces.crowded(random, 150 + random.nextInt(random.nextInt(10) == 0 ? 600 : 100));
        long window = random.nextInt(3) == 0 ? Settings.ALL : 200 + random.nextInt(200);

        Run run = new Run(Run.settings(algorithm, window), random.nextBoolean() ? Run.EAGER : Pacing.STANDARD)
                .feedRestoringAt(trace, random.nextInt(trace.size()));

        assertThat(run.pairs())
                .as("window %d of %s", window, trace)
                .isEqualTo(new Oracle(trace, algorithm).nearestRaces(window));
        if (algorithm == Algorithm.SYNCP) {
            WitnessTest.executesAll(
                    run.races.stream().skip(Math.max(0, run.races.size() - 3)).toList(), trace);
        }
        Statistics.collect(!run.state().sync.clockTrees.isEmpty());
        Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 70));
    }

    @Property(tries = 30, seed = "32")
    void aRestoreChangesNothingThatIsKept(@ForAll Algorithm algorithm, @ForAll Random random) throws IOException {
        List<Event> trace = RandomTraces.crowded(random, 1500);
        Settings settings = Run.settings(algorithm, Settings.ALL).withMaxState(128 << 10);

        Run whole = new Run(settings).feed(trace);
        Run restored = new Run(settings).feedRestoringAt(trace, random.nextInt(trace.size()));

        assertThat(restored.save()).isEqualTo(whole.save());
        assertThat(whole.summary().limits().narrowings()).isPositive();
    }

    /** As arrays, these clocks would take 50 MB. */
    @Example
    void threadsThatPassOneSignalShareTheirClocks() {
        Random random = new Random(1);
        Run run = new Run(Settings.DEFAULT.withMaxState(16 << 20));

        run.feed(repeat(25_000, n -> "T#|vr(s) T#|w(v#) T#|vw(s)".replace("#", "" + random.nextInt(500))));

        assertThat(run.summary().complete()).isTrue();
    }

    @Example
    void aNarrowingNamesALimitThatWouldDo() {
        List<Event> trace = repeat(
                10_000,
                n ->
                        "M|fork(T#) T#|vr(pool) T#|vw(pool) T#|acq(l) T#|r(x) T#|w(x) T#|rel(l) T#|vr(log) T#|w(v#) T#|vw(log)"
                                .replace("#", "" + n));

        Summary narrowed =
                new Run(Settings.DEFAULT.withMaxState(2 << 20)).feed(trace).summary();
        Summary whole = new Run(Settings.DEFAULT.withMaxState(narrowed.limits().neededState()))
                .feed(trace)
                .summary();

        assertThat(narrowed.complete()).isFalse();
        assertThat(narrowed.limits().neededState()).isLessThan(32 << 20);
        assertThat(whole.complete()).isTrue();
        assertThat(whole.limits().neededState()).isZero();
    }

    private static List<Event> repeat(int times, IntFunction<String> events) {
        return IntStream.range(0, times)
                .mapToObj(events)
                .map(Event::parse)
                .flatMap(List::stream)
                .toList();
    }
}
