package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import example.programs.Labelled;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The callers and the names that a report has with no options. */
class LabelsIT {
    private static final String HERE = "example.programs.Labelled";

    private static Trace.Verdict verdict;

    @BeforeAll
    static void record(@TempDir Path folder) throws Exception {
        verdict = Jvm.current(folder).run(Labelled.class).trace().analyze(Algorithm.HB);
    }

    @Test
    void aGetterAndASetterHaveTheirCallers() {
        Race race = raceOn("property");

        assertThat(race.first().site()).startsWith("Labelled.setProperty(");
        assertThat(race.first().frame())
                .isEqualTo("example.programs." + race.first().site());
        assertThat(race.first().stack().get(0)).matches(HERE + "\\.update\\(Labelled\\.java:\\d+\\)");
        assertThat(methods(race.first().stack())).containsExactly("update", "lambda$apart");
        assertThat(methods(race.second().stack())).startsWith("lambda$show", "show");
        assertThat(race.second().originFrame()).startsWith("example.programs.Account.apart(");
        assertThat(methods(race.second().originStack())).containsExactly("main");
    }

    @Test
    void aCallerHasTheLineOfItsCall() {
        int users = line(raceOn("USERS (HashMap)").first().stack().get(0));
        int sessions = line(raceOn("SESSIONS (HashMap)").first().stack().get(0));

        assertThat(sessions).isEqualTo(users + 1);
    }

    @Test
    void objectsAreNamedByTheirFields() {
        assertThat(raceOn("slots[3] (int[])").variable()).matches("int\\[]@\\d+\\[3]");
        assertThat(raceOn("wrapped (ArrayList)").first().locks())
                .singleElement()
                .satisfies(lock -> assertThat(lock.name()).startsWith(HERE + ".wrapped"));
    }

    @Test
    void locksHaveNamesAndCallers() {
        Section monitor = raceOn("guarded").first().locks().get(0);
        Section lock = raceOn("guarded").second().locks().get(0);

        assertThat(monitor.name()).isEqualTo(HERE + ".monitor (Object)");
        assertThat(lock.name()).isEqualTo(HERE + ".lock (ReentrantLock)");
        assertThat(lock.frame()).startsWith(HERE + ".underLock(");
        assertThat(methods(monitor.stack())).endsWith("lambda$apart");
        assertThat(methods(lock.stack())).endsWith("lambda$apart");
    }

    @Test
    void methodsThatHaveThrownAreNoCallers() {
        Race race = raceOn("afterThrow");

        assertThat(methods(race.first().stack())).endsWith("lambda$apart").doesNotContain("fail", "catchInTracedCode");
        assertThat(methods(race.second().stack())).contains("catchInTheJdk").doesNotContain("fail");
    }

    @Test
    void aConstructorIsACaller() {
        assertThat(methods(raceOn("constructed").first().stack())).startsWith("<init>", "lambda$main");
    }

    @Test
    void stacksAreBoundedAndTheBoundIsCounted() {
        Race race = raceOn("deep");

        assertThat(race.first().stack()).isEmpty();
        assertThat(methods(race.second().stack())).hasSize(16).containsOnly("descend");
        assertThat(Integer.parseInt(verdict.totals().notes().get("callsTooDeep")))
                .isBetween(1900, 2000);
    }

    @Test
    void onlyALazilyCachedValueIsMarkedSo() {
        assertThat(verdict.races())
                .filteredOn(race -> race.first().lazy() || race.second().lazy())
                .extracting(Race::name)
                .containsOnly(HERE + ".cached");
        assertThat(raceOn("counted").first()).extracting(Access::lazy).isEqualTo(false);
    }

    private static Race raceOn(String name) {
        assertThat(verdict.races()).extracting(Race::name).contains(HERE + "." + name);
        return verdict.races().stream()
                .filter(race -> race.name().equals(HERE + "." + name))
                .findFirst()
                .orElseThrow();
    }

    private static List<String> methods(List<String> frames) {
        return frames.stream()
                .map(frame -> frame.replaceAll("(\\$\\d+)?\\(.*", "").replaceAll(".*\\.", ""))
                .toList();
    }

    private static int line(String frame) {
        return Integer.parseInt(frame.replaceAll(".*:|\\)", ""));
    }
}
