package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The small traces on which the paper's pseudo-code, or a simpler design, goes wrong. */
class HardCasesTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    static List<Path> cases() throws IOException {
        try (Stream<Path> files = Files.list(CASES)) {
            return files.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void matchTheOracleAtEveryWindow(Path file) throws IOException {
        List<Event> trace = Event.parse(Files.readString(file));
        for (Algorithm algorithm : Algorithm.values()) {
            Oracle oracle = new Oracle(trace, algorithm);
            for (int window = 2; window <= trace.size(); window++) {
                Run run = new Run(Run.settings(algorithm, window), Run.EAGER).feed(trace);

                assertThat(run.pairs()).as("%s at %d", algorithm, window).isEqualTo(oracle.nearestRaces(window));
            }
        }
    }

    /** These verdicts were worked out from the traces themselves, so they hold the oracle to account too. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "own-write; HB; []",
                "write-hidden-by-later-write; HB; [1, 2, 3]",
                "flag-orders-data; HB; [2, 3]",
                "flag-orders-data; SHB; [2]",
                "lock-hides-race; SHB; []",
                "lock-hides-race; SYNCP; [5]",
                "older-access-races; SYNCP; [5]",
                "reentrant; SYNCP; []",
                "fork-join; SYNCP; [4]",
                "signals-accumulate; SYNCP; [8]"
            })
    void haveTheKnownRacyEvents(String name, Algorithm algorithm, String racy) throws IOException {
        Run run = new Run(Run.settings(algorithm, Settings.ALL)).feed(Files.readString(CASES.resolve(name + ".std")));

        assertThat(run.pairs().stream().map(Oracle.Pair::second).toList()).hasToString(racy);
    }
}
