package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.detectors.Suppressions;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the agent saw happen, and what it notes about its recording. */
class ObservedTest {
    private static final String MEETING = "A|w+observed+own(x)|1 B|r+observed+own(x)|2 B|end+observed() ";
    private static final String HANG =
            "A|acq+observed(a)|1 A|req+observed(b)|2 B|acq+observed(b)|3 B|req+observed(a)|4 B|end+observed() ";

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 4, 5})
    void twoAccessesAreAConfirmedRaceAndTheOrdinaryOneIsOnlyCounted(int restoredAt) throws IOException {
        Run run = new Run(Settings.DEFAULT)
                .feedRestoringAt(Event.parse("A|acq(l) A|w+own(x)|1 " + MEETING + "B|r+own(x)|2"), restoredAt);

        assertThat(run.findings).hasSize(1);
        Race race = run.races.get(0);
        assertThat(race.confirmed()).isTrue();
        assertThat(race.witness()).isNull();
        assertThat(race.first().locks()).extracting(Section::lock).containsExactly("l");
        assertThat(run.summary().confirmed()).isEqualTo(1);
        assertThat(run.summary().occurrencesOf(race)).isEqualTo(2);
    }

    @Test
    void aConfirmationReplacesItsSuspectAndCanBeSuppressed() {
        String trace = "A|w+assumed+own(x)|1 B|r+assumed+own(x)|2 " + MEETING;

        Run run = new Run(Settings.DEFAULT).feed(trace);
        Run quiet = new Run(Settings.DEFAULT.withSuppressions(new Suppressions(List.of("x"), Set.of()))).feed(trace);

        assertThat(run.findings).extracting(Finding::proved).containsExactly(false, true);
        assertThat(run.summary().suspects().distinct()).isZero();
        assertThat(quiet.findings).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aHangIsReportedUnderEveryDetector(Algorithm algorithm) {
        Run run = new Run(Settings.DEFAULT.withAlgorithm(algorithm))
                .feed(HANG + "C|acq+observed+shared(l) C|req+observed(l)|5 C|end+observed()");

        assertThat(run.deadlocks)
                .allMatch(Deadlock::hung)
                .allMatch(Deadlock::proved)
                .hasSize(2);
        assertThat(run.deadlocks.get(0).waits())
                .extracting(Deadlock.Wait::thread, wait -> wait.held().lock(), Deadlock.Wait::lock)
                .containsExactly(tuple("A", "a", "b"), tuple("B", "b", "a"));
        assertThat(run.summary().deadlocks().hung()).isEqualTo(2);
    }

    @Test
    void aHangIsReportedAfterItsPredictionWithTheSameKey() {
        Run run =
                new Run(Settings.DEFAULT).feed("A|acq(a)|1 A|acq(b)|2 A|rel(b) A|rel(a) B|acq(b)|3 B|acq(a)|4 " + HANG);

        assertThat(run.deadlocks).extracting(Deadlock::hung).containsExactly(false, true);
        assertThat(run.deadlocks.get(1).key()).isEqualTo(run.deadlocks.get(0).key());
    }

    @Test
    void aGroupThatProvesNothingIsCountedAndDropped() {
        Run run = new Run(Settings.DEFAULT.withMaxState(Settings.MIN_STATE))
                .feed(MEETING.replace("w+", "r+")
                        + MEETING.replace("B|", "A|")
                        + HANG.replace("req+observed(a)", "req+observed(c)"))
                .feed(MEETING.replace("|1", "|" + "s".repeat(1000)) + "A|w+observed(x)")
                .gap(100)
                .feed("B|w+observed(x) B|end+observed()");

        assertThat(run.findings).isEmpty();
        assertThat(run.summary().notes()).containsExactly(entry("droppedObservations", "6"));
    }

    @Test
    void theLatestValueOfANoteOutlastsGapsAndRestores() throws IOException {
        Run run = new Run(Settings.DEFAULT)
                .feed("N|note(own)|a N|note(sync)|all N|note+assumed(own)|b")
                .gap(9);

        Summary summary = run.restore(run.save()).summary();

        assertThat(summary.notes()).containsExactly(entry("own", "b"), entry("sync", "all"));
        assertThat(summary.droppedNotes()).isZero();
    }

    @Test
    void notesAreBoundedInNumberAndLength() {
        Run run = new Run(Settings.DEFAULT).feed("N|note(long)|" + "x".repeat(10_000));
        IntStream.range(0, 40).forEach(key -> run.feed("N|note(" + key + ")|v"));

        assertThat(run.summary().notes()).hasSize(32).containsEntry("long", "x".repeat(8192));
        assertThat(run.summary().droppedNotes()).isEqualTo(10);
    }
}
