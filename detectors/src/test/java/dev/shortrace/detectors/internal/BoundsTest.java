package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.detectors.internal.collection.Pacing;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Nothing grows with the trace. {@link Run} checks the limit itself after every batch. */
class BoundsTest {
    private static final String LAST_RACE = "Y|w(last)|y Z|w(last)|z";

    /** Feeds the template once for each number, with the number in place of {@code #}. */
    private static void repeat(Run run, int from, int to, IntFunction<String> template) {
        for (int start = from; start < to; start += 1000) {
            List<Event> events = new ArrayList<>();
            for (int n = start; n < start + 1000; n++) {
                String number = Integer.toString(n);
                for (Event event : Event.parse(template.apply(n))) {
                    events.add(new Event(
                            event.thread().replace("#", number),
                            event.op(),
                            event.operand().replace("#", number),
                            event.site().replace("#", number)));
                }
            }
            run.feed(events);
        }
    }

    @ParameterizedTest
    @EnumSource
    void freshNamesOfEveryKindAreForgotten(Algorithm algorithm) {
        Run run = new Run(Run.settings(algorithm, 1000).withMaxState(1 << 20));

        repeat(run, 0, 20_000, n -> "M|fork(T#)|f# T#|acq(L#)|a# T#|w(V#)|w# T#|rel(L#) T#|vw(S#) M|join(T#) M|r(V#)");

        assertThat(run.races).isEmpty();
        assertThat(run.summary().limits()).isEqualTo(new Summary.Limits(0, 0, 0, 0, 0, false));
        assertThat(run.state().sync.slots.end)
                .as("each thread takes over the last one's slot")
                .isEqualTo(3);
    }

    @Test
    void aLockHeldThroughoutCostsHistoryAndNoRace() {
        Run run = new Run(Run.settings(Algorithm.SYNCP, 1000).withMaxState(1 << 20)).feed("M|acq(pinned)");

        repeat(run, 0, 20_000, n -> "A|w(V#)|a A|acq(l) A|rel(l) B|acq(l) B|rel(l) B|w(V#)|b");

        assertThat(run.summary().limits().historyCuts()).isPositive();
        assertThat(run.summary().complete()).isTrue();
        assertThat(run.races).hasSize(20_000);
    }

    @ParameterizedTest
    @EnumSource
    void threadsThatAreNeverJoinedNarrowTheWindow(Algorithm algorithm) {
        Run run = new Run(Run.settings(algorithm, Settings.ALL).withMaxState(1 << 20));

        repeat(run, 0, 100_000, n -> "T#|acq(l) T#|r(x) T#|w(x) T#|rel(l)");

        assertThat(run.feed(LAST_RACE).pairs()).containsExactly(new Oracle.Pair(400_000, 400_001));
        assertThat(run.summary().limits().narrowestWindow()).isBetween(100L, 10_000L);
        assertThat(run.summary().complete()).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void locksThatAreNeverReleasedAreForgottenAsAtAGap(Algorithm algorithm) {
        Run run = new Run(Run.settings(algorithm, 100).withMaxState(1 << 18));

        repeat(run, 0, 5000, n -> "T#|acq(L#)");

        assertThat(run.summary().limits().narrowestWindow()).isEqualTo(1);
        assertThat(run.feed("T0|w(x) T0|rel(L0) B|acq(L0) B|w(x)").races).isEmpty();
        assertThat(run.summary().repairs()).isEmpty();
    }

    @Test
    void theTableOfReportedSitesIsBoundedAndItsCountsBecomeEstimates() {
        Run run = new Run(Run.settings(Algorithm.HB, 10).withEveryEvent(false).withMaxState(1 << 20));

        repeat(run, 0, 20_000, n -> "A|w(V#)|a# B|w(V#)|b# A|w(hot#)|a B|w(hot#)|b");

        Summary summary = run.summary();
        assertThat(run.races)
                .as("the pair that keeps racing is never forgotten")
                .hasSize(20_001);
        assertThat(summary.racyEvents()).isEqualTo(40_000);
        assertThat(summary.limits().forgottenSitePairs()).isGreaterThan(19_000);
        assertThat(summary.limits().estimated()).isTrue();
        assertThat(summary.racyVariables()).isCloseTo(40_000, withinPercentage(20));
        assertThat(summary.occurrences().values()).startsWith(20_000L, 1L);
    }

    @ParameterizedTest
    @EnumSource
    void indexesPassTwoToTheThirtyTwo(Algorithm algorithm) throws IOException {
        List<Event> trace = RandomTraces.wellFormed(new Random(4), 400);
        long start = (1L << 32) - 200;

        Run run = new Run(Run.settings(algorithm, 50), Run.EAGER).gap(start).feedRestoringAt(trace, 300);

        assertThat(run.pairs())
                .isNotEmpty()
                .isEqualTo(new Oracle(trace, algorithm)
                        .nearestRaces(50).stream()
                                .map(pair -> new Oracle.Pair(start + pair.first(), start + pair.second()))
                                .toList());
    }

    /** Events that need no memory must still move the base before time overflows. */
    @ParameterizedTest
    @EnumSource
    void timeIsRebasedUnderALockThatOutlastsIt(Algorithm algorithm) {
        Run run = new Run(Run.settings(algorithm, 10)).feed("A|acq(l)|1");
        for (int round = 0; round < 5; round++) {
            run.state().timeline.now = Pacing.STANDARD.oldestTime() - 1;
            run.feed(List.of(new Event("B", Op.BRANCH, "", "")));
            assertThat(run.state().timeline.now).isLessThanOrEqualTo(Pacing.STANDARD.maxAge() + 1);
        }

        run.feed("A|w(x) B|w(x) A|rel(l) B|acq(l) B|w(x)");

        assertThat(run.races.get(0).first().index()).isGreaterThan(1L << 31);
        assertThat(run.races.get(0).first().locks()).singleElement().matches(held -> held.acquired() == -1);
    }
}
