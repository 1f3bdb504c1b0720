package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.agent.Trace.Verdict;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Suspect;
import example.programs.LockOrders;
import example.programs.Requests;
import example.programs.Turns;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The findings that incidental synchronisation hides, and their proofs. */
class SuspectsIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"17,all", "25,own"})
    void bugsThatAFrameworkOrdersAreSuspectsAndHandOversAreNot(int java, String sync) throws Exception {
        Verdict verdict = Jvm.version(java, folder)
                .options("sync=" + sync)
                .run(Requests.class)
                .trace()
                .analyze(Algorithm.SYNCP);

        assertThat(verdict.races()).isEmpty();
        assertThat(verdict.all(Suspect.class).stream()
                        .map(suspect -> field(suspect.variable()))
                        .distinct())
                .containsExactly(
                        "bugInCounter",
                        "HashMap",
                        "bugBetweenMetrics",
                        "bugBetweenOtherKeys",
                        "bugBetweenProducers",
                        "bugHalfLocked",
                        "bugUnderReadLock",
                        "bugInTasks");
        assertThat(verdict.totals().notes())
                .containsEntry("own", "example.programs")
                .containsEntry("sync", sync)
                .containsEntry("sharedData", "true");
        assertThat(verdict.totals().complete()).isEqualTo(sync.equals("all"));
        if (sync.equals("all")) {
            List<Suspect> suspects = verdict.all(Suspect.class);
            assertThat(suspects.get(suspects.size() - 1).orderedBy()).contains("java.io.PrintStream");
        }
    }

    @Test
    void theOptionOwnDecidesWhereSuspectsMayBe() throws Exception {
        Jvm.current(folder)
                .options("own=example.constructs")
                .run(Requests.class)
                .trace()
                .assertSilent();
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void lockOrdersAreDeadlocksSuspectsOrNothing(int java) throws Exception {
        List<Deadlock> cycles = Jvm.version(java, folder)
                .run(LockOrders.class)
                .trace()
                .analyze(Algorithm.SYNCP)
                .all(Deadlock.class);

        assertThat(cases(cycles, true)).containsExactly("monitors", "printing inside", "locks", "write locks");
        assertThat(cases(cycles, false))
                .containsExactly("printing before", "library", "read then write", "back from a wait");
    }

    @ParameterizedTest
    @CsvSource({"17,own", "25,all"})
    void aHoldProvesARaceAndNothingElse(int java, String sync) throws Exception {
        List<String> source = Files.readAllLines(Path.of("src/test/java/example/programs/Turns.java"));
        int first = source.indexOf("        counter++;") + 1;
        Path report = Files.write(
                folder.resolve("suspects.jsonl"),
                List.of(
                        suspect("example.programs.Turns.counter@1", "serve", first),
                        suspect("java.util.HashMap@2[key 7]", "serve", first + 1),
                        suspect("java.util.ArrayList@3", "serve", first + 2),
                        suspect("example.programs.Turns.underLibrarysLock@1", "lambda$serve$" + lambda(), first + 3)));
        Jvm.Result result = Jvm.version(java, folder)
                .options("sync=" + sync + ",confirm=" + report + ",confirm-budget=60s,confirm-hold=150ms")
                .run(Turns.class, "12");
        Verdict verdict = result.trace().analyze(Algorithm.SYNCP);

        assertThat(result.out()).isEqualToIgnoringNewLines("24 24");
        assertThat(verdict.races().stream().map(race -> field(race.variable()))).containsOnly("counter", "HashMap");
        List<Race> confirmed = verdict.races().stream().filter(Race::confirmed).toList();
        assertThat(confirmed.stream().map(race -> field(race.variable()))).containsOnly("counter", "HashMap");
        for (Race race : confirmed) {
            assertThat(race.first().stack().get(0)).contains("Turns.take(");
            assertThat(race.second().stack().get(0)).contains("Turns.take(");
        }
        Map<String, String> notes = verdict.totals().notes();
        assertThat(notes).containsEntry("sitesConfirmed", "2");
        assertThat(Long.parseLong(notes.get("holds"))).isGreaterThan(2);
    }

    @Test
    void holdsStayWithinTheirBudget() throws Exception {
        List<String> source = Files.readAllLines(Path.of("src/test/java/example/programs/Turns.java"));
        int line = source.indexOf("        counter++;") + 4;
        Path report = Files.writeString(
                folder.resolve("suspects.jsonl"),
                suspect("example.programs.Turns.underLibrarysLock@1", "lambda$serve$" + lambda(), line) + "\n");
        Map<String, String> notes = Jvm.current(folder)
                .options("sync=own,confirm=" + report + ",confirm-budget=20ms,confirm-hold=20ms")
                .run(Turns.class, "12")
                .trace()
                .analyze(Algorithm.SYNCP)
                .totals()
                .notes();

        assertThat(notes).containsEntry("holds", "1").containsKey("holdsOverBudget");
    }

    /** The number that the compiler has given the lambda in {@code serve}. */
    private static String lambda() {
        return Arrays.stream(Turns.class.getDeclaredMethods())
                .map(Method::getName)
                .filter(name -> name.startsWith("lambda$serve$"))
                .findAny()
                .orElseThrow()
                .substring("lambda$serve$".length());
    }

    private static String suspect(String variable, String method, int line) {
        String access = "{\"frame\":\"example.programs.Turns." + method + "(Turns.java:" + line + ")\"}";
        return "{\"type\":\"suspect\",\"variable\":\"" + variable + "\",\"first\":" + access + ",\"second\":" + access
                + "}";
    }

    private static String field(String variable) {
        return variable.replaceAll("@.*", "").replaceAll(".*\\.", "");
    }

    private static List<String> cases(List<Deadlock> cycles, boolean proved) {
        return cycles.stream()
                .filter(cycle -> cycle.proved() == proved)
                .map(cycle -> cycle.waits().get(0).thread().replaceAll("#.*", ""))
                .distinct()
                .toList();
    }
}
