package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.detectors.internal.collection.Pacing;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** Whatever is lost or forgotten, every report is a race of the whole trace, and the summary owns up to the loss. */
class SoundnessTest {
    @Property(tries = 3000, seed = "5")
    void withAStretchCutOut(@ForAll Algorithm algorithm, @ForAll Random random) {
        List<Event> trace = RandomTraces.wellFormed(random, 20 + random.nextInt(100));
        int from = random.nextInt(4) == 0 ? 0 : random.nextInt(trace.size());
        int to = from + random.nextInt(trace.size() - from);
        long window = ExactnessTest.window(random, trace.size());
        Oracle oracle = new Oracle(trace, algorithm);

        Run run = new Run(Run.settings(algorithm, window), random.nextBoolean() ? Run.EAGER : Pacing.STANDARD)
                .feed(trace.subList(0, from))
                .gap(to)
                .feed(trace.subList(to, trace.size()));

        allTrue(run, oracle, window);
        assertThat(run.pairs()).noneMatch(pair -> pair.first() < from && pair.second() >= to);
        assertThat(run.summary().gaps()).isEqualTo(1);
        assertThat(run.summary().repairs()).isEmpty();
        assertThat(run.summary().complete()).isFalse();
        Statistics.collect(run.pairs().stream().anyMatch(pair -> pair.first() >= to));
        Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 30));
    }

    /** A state that may reach back only a few events must cut its history all the time. */
    @Property(tries = 4000, seed = "6")
    void withHistoryForgotten(@ForAll Random random) {
        List<Event> trace = RandomTraces.wellFormed(random, 40 + random.nextInt(120));
        int window = 4 + random.nextInt(30);
        Pacing pacing = new Pacing(random.nextBoolean(), Math.max(2, window - 3 + random.nextInt(20)));

        Run run = new Run(Run.settings(Algorithm.SYNCP, window), pacing).feed(trace);

        missesOnlyWhatItAdmits(run, new Oracle(trace, Algorithm.SYNCP), window);
        WitnessTest.executesAll(run, trace);
        Statistics.collect(run.summary().undecided() > 0);
        Statistics.coverage(coverage -> coverage.check(true).count(count -> count > 5));
    }

    /** B's read of y puts C's acquire before it, and with that C's release and A's write. Only y's writer shows it. */
    @Example
    void aPairThatAForgottenWriteMayOrderIsUndecided() {
        String trace = "C|acq(l) C|w(y) D|branch() D|branch() D|branch() D|branch() D|branch() D|branch()"
                + " B|r(y) A|w(x) C|r(x) C|rel(l) B|acq(l) B|rel(l) B|w(x)";
        Settings settings = Run.settings(Algorithm.SYNCP, 6);

        Run exact = new Run(settings, Run.EAGER).feed(trace);
        Run forgetful = new Run(settings, new Pacing(true, 5)).feed(trace);

        assertThat(forgetful.pairs()).isEqualTo(exact.pairs()).containsExactly(new Oracle.Pair(9, 10));
        assertThat(exact.summary().undecided()).isZero();
        assertThat(forgetful.summary().undecided()).isEqualTo(1);
    }

    @Property(tries = 150, seed = "7")
    void underATinyLimit(@ForAll Algorithm algorithm, @ForAll Random random) throws IOException {
        List<Event> trace = RandomTraces.wellFormed(random, 1200);
        long window = ExactnessTest.window(random, trace.size());
        Settings settings = Run.settings(algorithm, window).withMaxState(Settings.MIN_STATE);

        Run run = new Run(settings);
        trace.forEach(event -> run.feed(List.of(event)));

        missesOnlyWhatItAdmits(run, new Oracle(trace, algorithm), window);
        Run restored = new Run(settings).feedRestoringAt(trace, random.nextInt(trace.size()));
        assertThat(restored.races).isEqualTo(run.races);
        assertThat(restored.summary()).isEqualTo(run.summary());
        Statistics.collect(run.summary().limits().narrowings() > 0);
        Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 20));
    }

    private static void missesOnlyWhatItAdmits(Run run, Oracle oracle, long window) {
        allTrue(run, oracle, window);
        Summary.Limits limits = run.summary().limits();
        long covered = limits.narrowings() > 0 ? Math.min(window, limits.narrowestWindow()) : window;
        List<Long> reported = run.pairs().stream().map(Oracle.Pair::second).toList();
        long missed = oracle.nearestRaces(covered).stream()
                .filter(pair -> !reported.contains(pair.second()))
                .count();
        assertThat(missed).isLessThanOrEqualTo(run.summary().undecided());
    }

    private static void allTrue(Run run, Oracle oracle, long window) {
        for (Race race : run.races) {
            assertThat(oracle.isRace(
                            (int) race.first().index(), (int) race.second().index()))
                    .as("%s", race)
                    .isTrue();
            assertThat(race.span()).isLessThanOrEqualTo(window);
        }
    }
}
