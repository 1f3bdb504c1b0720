package dev.shortrace.connectors.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.detectors.Suppressions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KnownFindingsTest {
    @TempDir
    Path folder;

    @Test
    void readsPatternsInOrderAndOnce() throws IOException {
        List<Path> file = file(
                "\ufeff# known\r\n\r\n  race:Stats.*  \r\ndeadlock:Pool\nrace: ^A.f(A.java:3)$\nrace:worker#2\nrace:Stats.*");
        assertThat(KnownFindings.load(file, List.of()).patterns())
                .containsExactly("Stats.*", "^A.f(A.java:3)$", "worker#2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Stats", "race:", "rcae:Stats", "deadlock:"})
    void namesTheLineOfABadSuppression(String line) throws IOException {
        List<Path> file = file("race:ok\n" + line);
        assertThatThrownBy(() -> KnownFindings.load(file, List.of()))
                .hasMessage("--suppressions " + file.get(0)
                        + ": line 2: expected race:PATTERN, race_top:PATTERN or deadlock:PATTERN, found '" + line
                        + "'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "UTF-32", "windows-1252"})
    void readsEveryKindOfPatternInAnyEncodingAndWithAnyLineEnd(String encoding) throws IOException {
        for (String end : List.of("\n", "\r\n", "\r")) {
            String text =
                    String.join(end, "# known", "race:größe", "race_top:Cache.get", "mutex:m", "deadlock:Pool", "");
            Path file = Files.write(folder.resolve("file"), text.getBytes(encoding));

            assertThat(KnownFindings.load(List.of(file), List.of()))
                    .isEqualTo(new Suppressions(
                            List.of("größe"), Set.of(), List.of("Cache.get"), List.of("Pool"), Set.of()));
        }
    }

    @Test
    void knowsAFindingByItsIdentityAndKeepsSuspectsApart() throws IOException {
        List<Path> file = file(
                new String(getClass().getResourceAsStream("findings-v1.jsonl").readAllBytes(), UTF_8));
        Suppressions known = KnownFindings.load(List.of(), file);

        assertThat(known.baseline()).containsExactlyInAnyOrder("race-identity", "deadlock-identity", "shadowed-race");
        assertThat(known.suspectBaseline())
                .containsExactlyInAnyOrder("suspect-identity", "cycle-fingerprint", "shadowed-suspect");
    }

    @Test
    void copiesTheRacesAndSuspectsOfAnEarlierReportAsSuspects() throws IOException {
        Path report = file(new String(
                        getClass().getResourceAsStream("findings-v1.jsonl").readAllBytes(), UTF_8))
                .get(0);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        KnownFindings.copyFindings("--confirm-from", report, out);

        assertThat(out.toString(UTF_8).lines())
                .hasSize(2)
                .allMatch(line -> line.startsWith("{\"type\":\"suspect\"") && line.contains("p.A.f(A.java:3)"));
        assertThatThrownBy(() -> KnownFindings.copyFindings(
                        "--confirm-from", file("Data race on x").get(0), out))
                .hasMessageContaining("not a report in jsonl format");
    }

    @Test
    void readsABaselineOfSchemaOne() throws IOException {
        List<Path> file = file(
                new String(getClass().getResourceAsStream("reports-v1.jsonl").readAllBytes(), UTF_8));
        assertThat(KnownFindings.load(List.of(), file).baseline())
                .containsExactlyInAnyOrder("0123456789abcdef", "fedcba9876543210");
    }

    @Test
    void readsOnlyItsOwnFingerprintsFromSarif() throws IOException {
        List<Path> file = file("""
                {"version": "2.1.0", "runs": [{"results": [
                  {"partialFingerprints": {"other/v1": "aa", "shortrace/v1": "0123456789abcdef"}}]}]}
                """);
        assertThat(KnownFindings.load(List.of(), file).baseline()).containsExactly("0123456789abcdef");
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
        assertThatThrownBy(() -> KnownFindings.load(List.of(), file))
                .hasMessageStartingWith("--baseline " + file.get(0))
                .hasMessageContaining(cause);
    }

    @Test
    void aBaselineMayHaveComments() throws IOException {
        List<Path> file = file("# accepted\n{\"type\":\"race\",\"trace\":\"t\",\"fingerprint\":\"aa\"} // harmless\n");
        assertThat(KnownFindings.load(List.of(), file).baseline()).containsExactly("aa");
    }

    @Test
    void namesAMissingFile() {
        Path missing = folder.resolve("missing");
        assertThatThrownBy(() -> KnownFindings.load(List.of(), List.of(missing)))
                .hasMessage("--baseline " + missing + ": no such file");
    }

    private List<Path> file(String text) throws IOException {
        return List.of(Files.writeString(folder.resolve("file"), text));
    }
}
