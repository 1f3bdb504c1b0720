package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.detectors.Suppressions;
import dev.shortrace.detectors.internal.collection.Pacing;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** Every predicted deadlock is one by the definition and by its schedule, and none of two threads is missed. */
class DeadlockTest {
    private static final Settings SETTINGS = Settings.DEFAULT;
    private static final String FORWARD = "A|acq(a)|1 A|acq(b)|2 A|rel(b) A|rel(a) ";
    private static final String BACKWARD = "B|acq(b)|3 B|acq(a)|4 B|rel(a) B|rel(b) ";

    @Property(tries = 1500, seed = "11")
    void collectingAtEveryEventAndRestoringOnce(@ForAll Random random) throws IOException {
        Run run = matchesOracle(random, 10 + random.nextInt(130), Run.EAGER, true);

        Statistics.label("three or more threads")
                .collect(run.deadlocks.stream().anyMatch(d -> d.waits().size() > 2))
                .coverage(coverage -> coverage.check(true).count(count -> count > 15));
        Statistics.label("any")
                .collect(!run.deadlocks.isEmpty())
                .coverage(coverage -> coverage.check(true).percentage(share -> share > 20));
    }

    /** Long traces reach the settled stretches, which a collection would drop. */
    @Property(tries = 100, seed = "12")
    void longTracesWithNoCollection(@ForAll Random random) throws IOException {
        matchesOracle(random, 400 + random.nextInt(600), Pacing.STANDARD, false);
    }

    private static Run matchesOracle(Random random, int length, Pacing pacing, boolean three) throws IOException {
        List<Event> trace = RandomTraces.nested(random, length);
        long window = ExactnessTest.window(random, length);
        DeadlockOracle oracle = new DeadlockOracle(trace);

        Run run = new Run(Run.settings(Algorithm.SYNCP, window), pacing)
                .feedRestoringAt(trace, random.nextInt(length))
                .finish();

        allTrue(run, oracle, trace, window);
        assertThat(ends(run))
                .as("window %d of %s", window, trace)
                .containsAll(
                        oracle.ends(window, three && run.summary().deadlocks().searchesCut() == 0));
        assertThat(run.summary().deadlocks().undecided()).isZero();
        return run;
    }

    @Property(tries = 1000, seed = "13")
    void withAStretchCutOut(@ForAll Random random) {
        List<Event> trace = RandomTraces.nested(random, 40 + random.nextInt(120));
        int from = random.nextInt(trace.size() / 2);
        int to = from + random.nextInt(trace.size() / 3);

        Run run = new Run(Run.settings(Algorithm.SYNCP, 60), random.nextBoolean() ? Run.EAGER : Pacing.STANDARD)
                .feed(trace.subList(0, from))
                .gap(to)
                .feed(trace.subList(to, trace.size()))
                .finish();

        DeadlockOracle oracle = new DeadlockOracle(trace);
        assertThat(run.deadlocks).allMatch(deadlock -> oracle.isDeadlock(indexes(deadlock)));
        Statistics.collect(ends(run).stream().anyMatch(end -> end >= to));
        Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 15));
    }

    @Property(tries = 1500, seed = "14")
    void withHistoryForgotten(@ForAll Random random) {
        List<Event> trace = RandomTraces.nested(random, 40 + random.nextInt(120));
        int window = 6 + random.nextInt(30);
        Pacing pacing = new Pacing(random.nextBoolean(), window + random.nextInt(20));

        Run run = new Run(Run.settings(Algorithm.SYNCP, window), pacing)
                .feed(trace)
                .finish();

        missesOnlyWhatItAdmits(run, trace, window);
    }

    @Property(tries = 60, seed = "15")
    void underATinyLimit(@ForAll Random random) throws IOException {
        List<Event> trace = RandomTraces.nested(random, 800);
        Settings settings = Run.settings(Algorithm.SYNCP, 300).withMaxState(Settings.MIN_STATE);
        Run run = new Run(settings);

        trace.forEach(event -> run.feed(List.of(event)));

        missesOnlyWhatItAdmits(run.finish(), trace, 300);
        Run restored = new Run(settings)
                .feedRestoringAt(trace, random.nextInt(trace.size()))
                .finish();
        assertThat(restored.findings).isEqualTo(run.findings);
        assertThat(restored.summary()).isEqualTo(run.summary());
        Statistics.collect(run.summary().limits().narrowings() > 0);
        Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 50));
    }

    private static void missesOnlyWhatItAdmits(Run run, List<Event> trace, long window) {
        DeadlockOracle oracle = new DeadlockOracle(trace);
        allTrue(run, oracle, trace, window);
        Summary.Limits limits = run.summary().limits();
        Set<Long> missed = oracle.ends(limits.narrowings() > 0 ? limits.narrowestWindow() : window, false);
        missed.removeAll(ends(run));
        assertThat((long) missed.size())
                .as("%s of %s", missed, trace)
                .isLessThanOrEqualTo(run.summary().deadlocks().undecided());
    }

    private static void allTrue(Run run, DeadlockOracle oracle, List<Event> trace, long window) {
        for (Deadlock deadlock : run.deadlocks.stream().filter(Deadlock::proved).toList()) {
            assertThat(oracle.isDeadlock(indexes(deadlock)))
                    .as("%s of %s", deadlock, trace)
                    .isTrue();
            assertThat(deadlock.span()).isLessThanOrEqualTo(window);
            List<Deadlock.Wait> waits = deadlock.waits();
            Map<String, List<String>> holders = WitnessTest.execute(
                    deadlock.witness(), waits.stream().map(Deadlock.Wait::index).toList(), trace);
            for (int i = 0; i < waits.size(); i++) {
                Deadlock.Wait next = waits.get((i + 1) % waits.size());
                assertThat(holders.get(waits.get(i).lock())).containsOnly(next.thread());
                assertThat(next.held().lock()).isEqualTo(waits.get(i).lock());
                assertThat(trace.get((int) next.index()).site()).isEqualTo(next.site());
            }
        }
    }

    private static int[] indexes(Deadlock deadlock) {
        return deadlock.waits().stream().mapToInt(wait -> (int) wait.index()).toArray();
    }

    private static List<Long> ends(Run run) {
        return run.deadlocks.stream()
                .filter(Deadlock::proved)
                .map(deadlock -> (long) Arrays.stream(indexes(deadlock)).max().orElseThrow())
                .toList();
    }

    @Example
    void anInversionNamesWhatEachThreadHoldsAndWants() {
        Run run = new Run(SETTINGS).feed(FORWARD + BACKWARD + FORWARD);

        assertThat(run.deadlocks).hasSize(1);
        assertThat(run.deadlocks.get(0).waits())
                .extracting(Deadlock.Wait::index, Deadlock.Wait::lock, Deadlock.Wait::site, Deadlock.Wait::held)
                .containsExactly(
                        tuple(1L, "b", "2", new Section("A", "a", "1", 0, 3)),
                        tuple(5L, "a", "4", new Section("B", "b", "3", 4, -1)));
        assertThat(run.summary().occurrencesOf(run.deadlocks.get(0))).isEqualTo(2);
        assertThat(new Run(SETTINGS.withAlgorithm(Algorithm.SHB)).feed(FORWARD + BACKWARD).findings)
                .isEmpty();
    }

    @Example
    void aTryLockAnOuterLockOrAJoinRulesAnInversionOut() {
        for (String trace : List.of(
                FORWARD + BACKWARD.replace("acq(a)", "acq+try(a)"),
                "A|acq(g) " + FORWARD + "A|rel(g) B|acq(g) " + BACKWARD,
                FORWARD + "B|join(A) " + BACKWARD)) {
            assertThat(new Run(SETTINGS).feed(trace).finish().findings)
                    .as(trace)
                    .isEmpty();
        }
    }

    @Example
    void aCycleThatOnlyIncidentalOrderRulesOutIsASuspectUntilItIsProved() {
        Run run = new Run(SETTINGS)
                .feed("A|dummy+own() " + FORWARD + "A|vw+incidental(s) B|vr+incidental(s)|queue " + BACKWARD);

        assertThat(run.deadlocks)
                .extracting(Deadlock::proved, Deadlock::orderedBy)
                .containsExactly(tuple(false, List.of("queue")));
        assertThat(run.summary().suspects().distinct()).isEqualTo(1);

        run.feed(FORWARD);

        assertThat(run.deadlocks).extracting(Deadlock::proved).containsExactly(false, true);
        assertThat(run.deadlocks.get(1).key()).isEqualTo(run.deadlocks.get(0).key());
        assertThat(run.summary().suspects().distinct()).isZero();
    }

    @Example
    void aReaderWaitsOnlyForAWriter() {
        String readsA = "A|acq+assumed+shared(a)|1 A|acq(b)|2 A|rel(b) A|rel+assumed+shared(a) ";
        String wantsToRead = "B|acq(b)|3 B|acq+assumed+shared(a)|4 ";

        assertThat(new Run(SETTINGS).feed(readsA + wantsToRead).findings).isEmpty();
        assertThat(new Run(SETTINGS, Run.EAGER).feed(readsA + BACKWARD).deadlocks)
                .singleElement()
                .matches(suspect ->
                        !suspect.proved() && suspect.waits().get(0).held().shared());
        assertThat(new Run(SETTINGS).feed("A|dummy+own() " + FORWARD + wantsToRead).deadlocks)
                .hasSize(1);
    }

    @Example
    void aCycleInATraceOfTheFirstAgentIsOnlyASuspect() {
        String trace = (FORWARD + BACKWARD)
                .replace("A|", "main#1|")
                .replace("B|", "pool#12|")
                .replace("(a)", "(a.Bank@7)")
                .replace("(b)", "(a.Bank.class)");

        assertThat(new Run(SETTINGS).feed(trace).deadlocks)
                .extracting(Deadlock::proved)
                .containsExactly(false);
        assertThat(new Run(SETTINGS).feed("A|dummy+own() " + trace).deadlocks)
                .extracting(Deadlock::proved)
                .containsExactly(true);
    }

    @Example
    void aHangLongBeforeTheEndIsStillFound() {
        Run run =
                new Run(SETTINGS.withWindow(10), Run.EAGER).feed(FORWARD + "B|acq(b) B|req(a) " + "C|w(x) ".repeat(50));

        assertThat(run.deadlocks).isEmpty();
        assertThat(run.finish().deadlocks).singleElement().matches(deadlock -> deadlock.span() == 5);
    }

    @Example
    void fivePhilosophersAreFoundAndOneWhoReachesTheOtherWaySavesThem() {
        StringBuilder table = new StringBuilder();
        for (int i = 0; i < 500; i++) {
            table.append("P%1$d|acq(f%1$d)|left P%1$d|acq(f%2$d)|right P%1$d|rel(f%2$d) P%1$d|rel(f%1$d) "
                    .formatted(i % 5, (i + 1) % 5));
        }
        String ordered = table.toString().replace("P4|acq(f4)|left P4|acq(f0)", "P4|acq(f0)|left P4|acq(f4)");

        assertThat(new Run(SETTINGS).feed(table.toString()).deadlocks)
                .singleElement()
                .matches(deadlock -> deadlock.waits().size() == 5);
        assertThat(new Run(SETTINGS).feed(ordered).summary().deadlocks()).isEqualTo(Summary.Deadlocks.NONE);
    }

    @Example
    void transfersInOrderGiveNothingInFlatMemoryAndWithoutItOneReport() {
        Run ordered = transfers(true);
        Run careless = transfers(false);

        assertThat(ordered.findings).isEmpty();
        assertThat(ordered.summary().limits().narrowings()).isZero();
        assertThat(ordered.summary().deadlocks().searchesCut()).isZero();
        assertThat(careless.deadlocks).hasSize(1);
    }

    private static Run transfers(boolean inOrder) {
        Random random = new Random(1);
        Run run = new Run(SETTINGS.withWindow(20_000).withMaxState(8 << 20));
        for (int batch = 0; batch < 50; batch++) {
            List<Event> events = new ArrayList<>();
            for (int i = 0; i < 2000; i++) {
                String thread = "T" + random.nextInt(8);
                int from = random.nextInt(10_000);
                int to = (from + 1 + random.nextInt(9999)) % 10_000;
                String outer = "L" + (inOrder ? Math.min(from, to) : from);
                String inner = "L" + (inOrder ? Math.max(from, to) : to);
                events.add(new Event(thread, Op.ACQUIRE, outer, "1"));
                events.add(new Event(thread, Op.ACQUIRE, inner, "2"));
                events.add(new Event(thread, Op.RELEASE, inner, "3"));
                events.add(new Event(thread, Op.RELEASE, outer, "4"));
            }
            run.feed(events);
        }
        return run;
    }

    @Example
    void aSearchThatReachesItsBoundIsCounted() {
        StringBuilder trace = new StringBuilder();
        for (int i = 0; i < 144; i++) {
            // One thread alone takes every pair of twelve locks, so there are many cycles and no deadlock.
            trace.append("A|acq(l%1$d) A|acq(l%2$d) A|rel(l%2$d) A|rel(l%1$d) ".formatted(i / 12, i % 12));
        }

        Run run = new Run(SETTINGS)
                .feed(trace + "A|acq(x) A|acq(y) A|rel(y) A|rel(x)"
                        + " A|acq(y) A|acq(l11) A|rel(l11) A|rel(y) B|acq(l0) B|acq(x)");

        assertThat(run.findings).isEmpty();
        assertThat(run.summary().deadlocks().searchesCut()).isEqualTo(1);
    }

    @Example
    void patternsAndBaselinesHideOnlyTheirOwnDeadlocks() {
        String trace = FORWARD + "C|acq(a)|5 C|acq(b)|6 C|rel(b) C|rel(a) " + BACKWARD;
        Run all = new Run(SETTINGS).feed(trace);
        Suppressions byPattern = new Suppressions(List.of("2"), Set.of(), List.of(), List.of("^5$"), Set.of());
        Suppressions byBaseline =
                new Suppressions(List.of(), Set.of(all.deadlocks.get(0).identity()));

        Run suppressed = new Run(SETTINGS.withSuppressions(byPattern)).feed(trace);
        Run baselined = new Run(SETTINGS.withSuppressions(byBaseline)).feed(trace);

        assertThat(all.deadlocks).hasSize(2);
        assertThat(suppressed.deadlocks).isEqualTo(baselined.deadlocks).containsExactly(all.deadlocks.get(1));
        assertThat(suppressed.summary().suppressed()).isEqualTo(Map.of("2", 0L, "deadlock:^5$", 1L));
        assertThat(baselined.summary().baselined()).isEqualTo(1);
    }
}
