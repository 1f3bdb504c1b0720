package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Suppressions;
import dev.shortrace.detectors.Suspect;
import dev.shortrace.detectors.internal.collection.Pacing;
import dev.shortrace.detectors.internal.orderings.Locking;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** Suspects are the races of the trace without its incidental events, and marks change no race. */
class SuspectTest {
    private static final String QUEUE = " A|vw+incidental(q) B|vr+incidental(q)|queue ";
    private static final String HIDDEN = "A|w+own(x)|1" + QUEUE + "B|w+own(x)|2 ";

    @Property(tries = 1500, seed = "21")
    void collectingAtEveryEventAndRestoringOnce(@ForAll Algorithm algorithm, @ForAll Random random) throws IOException {
        Run run = matchesOracle(algorithm, random, 10 + random.nextInt(90), Run.EAGER);

        Statistics.collect(!run.suspects.isEmpty());
        Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 30));
    }

    @Property(tries = 100, seed = "22")
    void longTracesWithNoCollection(@ForAll Algorithm algorithm, @ForAll Random random) throws IOException {
        matchesOracle(algorithm, random, 300 + random.nextInt(300), Pacing.STANDARD);
    }

    private static Run matchesOracle(Algorithm algorithm, Random random, int length, Pacing pacing) throws IOException {
        MarkedTrace trace = new MarkedTrace(random, length);
        long window = ExactnessTest.window(random, length);

        Run run = new Run(Run.settings(algorithm, window), pacing)
                .feedRestoringAt(trace.events, random.nextInt(trace.events.size()));

        assertThat(run.pairs()).isEqualTo(new Oracle(trace.full, algorithm).nearestRaces(window));
        assertThat(run.suspects.stream().map(SuspectTest::pair).toList())
                .as("window %d of %s", window, trace.events)
                .isEqualTo(expected(trace, window, run.races));
        assertThat(run.summary().complete()).isTrue();
        assertThat(run.summary().suspects().undecided()).isZero();
        explanationsLieOnAPath(run, trace, algorithm);
        return run;
    }

    private static Oracle.Pair pair(Suspect suspect) {
        return new Oracle.Pair(suspect.first().index(), suspect.second().index());
    }

    private static List<Oracle.Pair> expected(MarkedTrace trace, long window, List<Race> races) {
        Oracle oracle = new Oracle(trace.own, Algorithm.SYNCP);
        List<Oracle.Pair> pairs = new ArrayList<>();
        for (int j = 0; j < trace.own.size(); j++) {
            int i = j - 1;
            while (i >= 0 && j - i < window && !(trace.maySuspect(i, j) && oracle.isRace(i, j))) {
                i--;
            }
            if (i >= 0 && j - i < window) {
                long second = trace.indexes.get(j);
                Set<String> sites = Set.copyOf(
                        List.of(trace.own.get(i).site(), trace.own.get(j).site()));
                if (races.stream()
                        .noneMatch(race -> race.second().index() <= second
                                && sites.equals(Set.copyOf(List.of(
                                        race.first().site(), race.second().site()))))) {
                    pairs.add(new Oracle.Pair(trace.indexes.get(i), second));
                }
            }
        }
        return pairs;
    }

    /** A signal that explains a suspect was read by the second thread, and was written after the first access. */
    private static void explanationsLieOnAPath(Run run, MarkedTrace trace, Algorithm algorithm) {
        Oracle oracle = new Oracle(trace.full, algorithm == Algorithm.SYNCP ? Algorithm.SHB : algorithm);
        for (Suspect suspect : run.suspects) {
            int first = (int) suspect.first().index();
            for (String cause : suspect.orderedBy().stream()
                    .filter(c -> c.startsWith("queue"))
                    .toList()) {
                assertThat(IntStream.range(first, (int) suspect.second().index()))
                        .anyMatch(i -> trace.full.get(i).site().equals(cause)
                                && trace.full
                                        .get(i)
                                        .thread()
                                        .equals(suspect.second().thread())
                                && IntStream.range(first, i)
                                        .anyMatch(k -> trace.full.get(k).op() == Op.VOLATILE_WRITE
                                                && oracle.closure(k).get(first)));
            }
        }
    }

    @Property(tries = 60, seed = "23")
    void underATinyLimitEverySuspectIsTrueAndNothingDependsOnBatches(@ForAll Random random) throws IOException {
        MarkedTrace trace = new MarkedTrace(random, 700);
        Settings settings = Run.settings(Algorithm.SYNCP, 500).withMaxState(Settings.MIN_STATE);
        Oracle oracle = new Oracle(trace.own, Algorithm.SYNCP);
        Run run = new Run(settings);

        trace.events.forEach(event -> run.feed(List.of(event)));

        assertThat(run.suspects)
                .allMatch(suspect -> oracle.isRace(
                        trace.indexes.indexOf(suspect.first().index()),
                        trace.indexes.indexOf(suspect.second().index())));
        assertThat(run.summary().suspects().narrowings()).isPositive();
        Run restored = new Run(settings).feedRestoringAt(trace.events, random.nextInt(trace.events.size()));
        assertThat(restored.findings).isEqualTo(run.findings);
        assertThat(restored.summary()).isEqualTo(run.summary());
    }

    @Property(tries = 150, seed = "24")
    void aTracePassesItsOwnBaseline(@ForAll Random random) {
        MarkedTrace trace = new MarkedTrace(random, 20 + random.nextInt(300));
        Run first = new Run(Settings.DEFAULT).feed(trace.events).finish();
        Set<String> proved = new HashSet<>(first.summary().shadowedIdentities());
        Set<String> suspected = new HashSet<>(first.summary().suspects().shadowed());
        first.findings.forEach(finding -> (finding.proved() ? proved : suspected).add(finding.identity()));

        Run second =
                new Run(with(new Suppressions(List.of(), proved, List.of(), List.of(), suspected))).feed(trace.events);

        assertThat(second.finish().findings).isEmpty();
    }

    private static Settings with(Suppressions suppressions) {
        return Settings.DEFAULT.withSuppressions(suppressions);
    }

    @Example
    void aSuspectSaysWhatOrderedItAndReachesPastIncidentalEvents() {
        Run run = new Run(Settings.DEFAULT.withWindow(20), Run.EAGER)
                .feed(
                        "A|w+own(x)|1 B|vr+incidental(q)|idle A|acq+incidental(log) A|w+incidental(buffer) A|rel+incidental(log)"
                                + " B|acq+incidental(log) B|r+incidental(buffer) B|rel+incidental(log)" + QUEUE
                                + "B|w+own(x)|2")
                .feed("A|w+own(y)|3" + QUEUE.repeat(100) + "B|w+own(y)|4");

        assertThat(run.races).isEmpty();
        assertThat(run.suspects)
                .extracting(Suspect::span, Suspect::orderedBy)
                .containsExactly(tuple(11L, List.of("the lock log", "queue")), tuple(202L, List.of()));
    }

    @Example
    void aRaceReplacesItsSuspectAndNoneFollowsIt() {
        Run run = new Run(Settings.DEFAULT).feed(HIDDEN + HIDDEN.replace("(x)", "(y)"));
        assertThat(run.summary().occurrencesOf(run.suspects.get(0))).isEqualTo(2);

        run.feed("A|w+own(z)|1 B|w+own(z)|2 " + HIDDEN.replace("(x)", "(u)"));

        assertThat(run.findings).extracting(Finding::proved).containsExactly(false, true);
        assertThat(run.races.get(0).key()).isEqualTo(run.suspects.get(0).key());
        assertThat(run.summary().suspects().occurrences()).isEmpty();
    }

    @Example
    void aKnownRaceHidesItsSuspectButAKnownSuspectNotItsRace() {
        String trace = HIDDEN + "A|w+own(z)|1 B|w+own(z)|2";
        Set<String> known =
                Set.of(new Run(Settings.DEFAULT).feed(trace).suspects.get(0).identity());

        Run ofRace = new Run(with(new Suppressions(List.of(), known))).feed(trace);
        Run ofSuspect = new Run(with(new Suppressions(List.of(), Set.of(), List.of(), List.of(), known))).feed(trace);

        assertThat(ofRace.findings).isEmpty();
        assertThat(ofRace.summary().baselined()).as("each event counts once").isEqualTo(2);
        assertThat(ofSuspect.findings).singleElement().isInstanceOf(Race.class);
    }

    @Example
    void aTraceWithOnlyOwnSynchronisationGivesNoRaceAndSaysSo() {
        Run run = new Run(Settings.DEFAULT).feed("A|w+assumed+own(x)|1 B|w+assumed+own(x)|2");

        assertThat(run.findings).singleElement().isInstanceOf(Suspect.class);
        assertThat(run.summary().ownSyncOnly()).isTrue();
        assertThat(run.summary().complete()).isFalse();
    }

    @Example
    void troubleInTheOwnTraceIsCountedThereAlone() {
        Run run = new Run(Settings.DEFAULT.withStrict(true))
                .feed("A|acq+assumed(l) B|acq+assumed(l) " + "C|acq+assumed+shared(m) ".repeat(Locking.MAX_DEPTH + 1)
                        + HIDDEN);

        assertThat(run.summary().suspects().repairs()).isEqualTo(2);
        assertThat(run.summary().complete()).isTrue();
        assertThat(run.suspects)
                .singleElement()
                .matches(suspect -> suspect.first().index() == Locking.MAX_DEPTH + 3);
    }

    @Example
    void noSuspectSpansAGap() {
        Run run = new Run(Settings.DEFAULT)
                .feed("A|w+own(x)|1")
                .gap(1L << 40)
                .feed("B|w+own(x)|2 " + HIDDEN.replace("(x)", "(y)"));

        assertThat(run.findings).singleElement().matches(suspect -> suspect.span() == 4);
    }
}
