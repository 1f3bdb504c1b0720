package dev.shortrace.connectors.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KnownRacesTest {
    @TempDir
    Path folder;

    @Test
    void readsPatternsInOrderAndOnce() throws IOException {
        List<Path> file = file(
                "\ufeff# known\r\n\r\n  race:Stats.*  \r\ndeadlock:Pool\nrace: ^A.f(A.java:3)$\nrace:worker#2\nrace:Stats.*");
        assertThat(KnownRaces.load(file, List.of()).patterns())
                .containsExactly("Stats.*", "^A.f(A.java:3)$", "worker#2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Stats", "race:", "rcae:Stats", "race_top:Stats"})
    void namesTheLineOfABadSuppression(String line) throws IOException {
        List<Path> file = file("race:ok\n" + line);
        assertThatThrownBy(() -> KnownRaces.load(file, List.of()))
                .hasMessage("--suppressions " + file.get(0) + ": line 2: expected race:PATTERN, found '" + line + "'");
    }

    @Test
    void readsABaselineOfSchemaOne() throws IOException {
        List<Path> file = file(
                new String(getClass().getResourceAsStream("reports-v1.jsonl").readAllBytes(), UTF_8));
        assertThat(KnownRaces.load(List.of(), file).baseline())
                .containsExactlyInAnyOrder("0123456789abcdef", "fedcba9876543210");
    }

    @Test
    void readsOnlyItsOwnFingerprintsFromSarif() throws IOException {
        List<Path> file = file("""
                {"version": "2.1.0", "runs": [{"results": [
                  {"partialFingerprints": {"other/v1": "aa", "shortrace/v1": "0123456789abcdef"}}]}]}
                """);
        assertThat(KnownRaces.load(List.of(), file).baseline()).containsExactly("0123456789abcdef");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            Data race on x                     ; line 1: not a report
            {"name":"package"}                 ; line 1: not a report
            [{"trace":"t"}]                    ; line 1: not a report
            {"runs":[{"results":[              ; cut short
            {"type":"race","trace":"t"}        ; line 1: the race has no fingerprint
            {"trace":"t","schema":2}           ; line 1: the record has schema 2
            """)
    void refusesABaselineThatIsNoReport(String text, String cause) throws IOException {
        List<Path> file = file(text);
        assertThatThrownBy(() -> KnownRaces.load(List.of(), file))
                .hasMessageStartingWith("--baseline " + file.get(0))
                .hasMessageContaining(cause);
    }

    @Test
    void namesAMissingFile() {
        Path missing = folder.resolve("missing");
        assertThatThrownBy(() -> KnownRaces.load(List.of(), List.of(missing)))
                .hasMessage("--baseline " + missing + ": no such file");
    }

    private List<Path> file(String text) throws IOException {
        return List.of(Files.writeString(folder.resolve("file"), text));
    }
}
