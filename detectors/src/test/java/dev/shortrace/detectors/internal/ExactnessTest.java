package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Suppressions;
import dev.shortrace.detectors.internal.collection.Pacing;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** With nothing lost, a detector reports exactly the racy events of the definition, each with its nearest partner. */
class ExactnessTest {
    static long window(Random random, int length) {
        return random.nextInt(5) == 0 ? Settings.ALL : 2 + random.nextInt(random.nextBoolean() ? 20 : length);
    }

    @Property(tries = 3000, seed = "1")
    void collectingAtEveryEventAndRestoringOnce(@ForAll Algorithm algorithm, @ForAll Random random) throws IOException {
        matchesOracle(algorithm, random, 10 + random.nextInt(120), Run.EAGER);
    }

    /** Long traces reach the intervals and the lock index, which a collection would drop. */
    @Property(tries = 300, seed = "2")
    void longTracesWithNoCollection(@ForAll Algorithm algorithm, @ForAll Random random) throws IOException {
        matchesOracle(algorithm, random, 300 + random.nextInt(700), Pacing.STANDARD);
    }

    private static void matchesOracle(Algorithm algorithm, Random random, int length, Pacing pacing)
            throws IOException {
        List<Event> trace = RandomTraces.wellFormed(random, length);
        long window = window(random, length);

        Run run = new Run(Run.settings(algorithm, window), pacing).feedRestoringAt(trace, random.nextInt(length));

        assertThat(run.pairs())
                .as("window %d of %s", window, trace)
                .isEqualTo(new Oracle(trace, algorithm).nearestRaces(window));
        assertThat(run.summary().complete()).isTrue();
        assertThat(run.summary().events()).isEqualTo(length);
        assertThat(run.summary().racyEvents()).isEqualTo(run.races.size());
        for (Race race : run.races) {
            describes(race.first(), race.variable(), trace);
            describes(race.second(), race.variable(), trace);
        }
    }

    private static void describes(Access access, String variable, List<Event> trace) {
        assertThat(new Event(access.thread(), access.op(), variable, access.site()))
                .isEqualTo(trace.get((int) access.index()));
        List<String> held = new ArrayList<>();
        for (Event event : trace.subList(0, (int) access.index())) {
            if (event.thread().equals(access.thread()) && event.op() == Op.ACQUIRE) {
                held.add(event.operand());
            } else if (event.thread().equals(access.thread()) && event.op() == Op.RELEASE) {
                held.remove(held.lastIndexOf(event.operand()));
            }
        }
        assertThat(access.locks().stream().map(Section::lock).toList())
                .isEqualTo(List.copyOf(new LinkedHashSet<>(held)));
        for (Section section : access.locks()) {
            assertThat(new Event(section.thread(), Op.ACQUIRE, section.lock(), section.site()))
                    .isEqualTo(trace.get((int) section.acquired()));
        }
    }

    @Property(tries = 600, seed = "3")
    void aSuppressedRaceHidesNoOther(@ForAll Algorithm algorithm, @ForAll Random random) throws IOException {
        boolean eager = random.nextInt(3) > 0;
        List<Event> trace = RandomTraces.wellFormed(random, eager ? 100 : 500);
        long window = window(random, trace.size());
        String known = new Run(Settings.DEFAULT)
                .feed("A|w(x)|s1 B|w(x)|s2")
                .races
                .get(0)
                .fingerprint();
        Suppressions suppressions = new Suppressions(List.of("^s0$", "V1"), eager ? Set.of(known) : Set.of());
        Oracle oracle = new Oracle(trace, algorithm);

        Run run = new Run(
                        Run.settings(algorithm, window).withSuppressions(suppressions),
                        eager ? Run.EAGER : Pacing.STANDARD)
                .feedRestoringAt(trace, random.nextInt(trace.size()));

        assertThat(run.pairs()).isEqualTo(oracle.nearestRaces(window, (first, second) -> {
            List<String> sites = List.of(first.site(), second.site());
            return !sites.contains("s0")
                    && !first.operand().equals("V1")
                    && !(eager && sites.containsAll(List.of("s1", "s2")));
        }));
        long hits = run.summary().suppressed().values().stream()
                .reduce(run.summary().baselined(), Long::sum);
        assertThat(run.races.size() + hits)
                .isEqualTo(oracle.nearestRaces(window).size());
    }

    @Property(tries = 200, seed = "10")
    void aTracePassesItsOwnBaseline(@ForAll Algorithm algorithm, @ForAll Random random) {
        List<Event> trace = RandomTraces.wellFormed(random, 20 + random.nextInt(600)).stream()
                .map(event -> new Event(event.thread(), event.op(), event.operand(), "s" + random.nextInt(60)))
                .toList();
        Settings settings = Run.settings(algorithm, window(random, trace.size()));
        Run first = new Run(settings).feed(trace);
        Set<String> known = new LinkedHashSet<>(first.summary().shadowed());
        first.races.forEach(race -> known.add(race.fingerprint()));

        Run second = new Run(settings.withSuppressions(new Suppressions(List.of(), known))).feed(trace);

        assertThat(second.races).isEmpty();
        assertThat(second.summary().baselined()).isEqualTo(first.races.size());
    }

    @Property(tries = 200, seed = "4")
    void byDefaultOnlyTheFirstRaceOfEachPairOfSitesIsReported(@ForAll Algorithm algorithm, @ForAll Random random)
            throws IOException {
        List<Event> trace = RandomTraces.wellFormed(random, 150);
        Run every = new Run(Run.settings(algorithm, 40)).feed(trace);
        Set<Set<String>> seen = new LinkedHashSet<>();

        Run run = new Run(Run.settings(algorithm, 40).withEveryEvent(false)).feedRestoringAt(trace, 70);

        assertThat(run.races)
                .isEqualTo(every.races.stream()
                        .filter(race -> seen.add(Set.copyOf(
                                List.of(race.first().site(), race.second().site()))))
                        .toList());
        assertThat(run.summary()).isEqualTo(every.summary());
    }
}
