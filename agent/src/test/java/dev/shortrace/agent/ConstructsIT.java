package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Race;
import example.constructs.Catalogue;
import example.constructs.Catalogue.Construct;
import example.constructs.Main;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every construct's racy and race-free program. {@code -Dshortrace.runs=20} repeats each test in that many JVMs. */
class ConstructsIT {
    private static final int RUNS = Integer.getInteger("shortrace.runs", 1);
    private static final String PREFIX = "construct ";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void eachRacyProgramRacesOnItsVariableAlone(int java) throws Exception {
        for (int run = 0; run < RUNS; run++) {
            Trace trace = Jvm.version(java, folder).run(Main.class, "racy", "1").trace();

            NavigableMap<Long, String> starts = trace.forks();
            starts.values().removeIf(name -> !name.startsWith(PREFIX));
            Map<String, List<String>> variables = new HashMap<>();
            for (Race race : trace.races(Algorithm.SYNCP)) {
                String thread = starts.floorEntry(race.second().index()).getValue();
                String name = thread.substring(PREFIX.length(), thread.lastIndexOf('#'));
                variables.computeIfAbsent(name, key -> new ArrayList<>()).add(race.variable());
            }

            SoftAssertions softly = new SoftAssertions();
            for (Construct construct : Catalogue.all(java)) {
                softly.assertThat(variables.getOrDefault(construct.name(), List.of()))
                        .as(construct.name())
                        .isNotEmpty()
                        .allMatch(variable -> variable.matches(construct.variable()), construct.variable());
            }
            softly.assertAll();
        }
    }

    /** The JVM also verifies the rewritten classes of the JDK here, which it otherwise trusts. */
    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void raceFreeProgramsAreSilent(int java) throws Exception {
        for (int run = 0; run < RUNS; run++) {
            Trace trace = Jvm.version(java, folder)
                    .flags("-XX:+UnlockDiagnosticVMOptions", "-XX:+BytecodeVerificationLocal")
                    .run(Main.class, "race-free", "3")
                    .trace();

            trace.assertSilent();
            assertThat(trace.analyze(Algorithm.SYNCP).totals().complete()).isTrue();
            assertThat(trace.forks().values())
                    .filteredOn(name -> name.startsWith(PREFIX))
                    .hasSize(3 * Catalogue.all(java).size());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void raceFreeProgramsAreSilentWithOnlyOwnSynchronisation(int java) throws Exception {
        for (int run = 0; run < RUNS; run++) {
            Trace trace = Jvm.version(java, folder)
                    .options("sync=own,confirm=" + Files.createTempFile(folder, "suspects", ".jsonl"))
                    .flags("-XX:+UnlockDiagnosticVMOptions", "-XX:+BytecodeVerificationLocal")
                    .run(Main.class, "race-free", "3")
                    .trace();
            trace.assertSilent();
            assertThat(trace.analyze(Algorithm.SYNCP).totals().ownSyncOnly()).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void raceFreeProgramsAreSilentInBursts(int java) throws Exception {
        for (int run = 0; run < RUNS; run++) {
            Trace trace = Jvm.version(java, folder)
                    .options("burst=70%,burst-length=1ms")
                    .run(Main.class, "race-free", "15")
                    .trace();

            trace.assertSilent();
            assertThat(trace.analyze(Algorithm.HB).totals().gaps()).isGreaterThan(10);
        }
    }
}
