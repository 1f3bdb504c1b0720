package dev.shortrace.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.dist.Shortrace.Result;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code analyze} and its detector options, through the launcher. */
class AnalyzeIT {
    private static final String HIDDEN = "T1|w(x)|1\nT1|acq(l)|2\nT1|rel(l)|3\nT2|acq(l)|4\nT2|rel(l)|5\nT2|w(x)|6\n";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static Result run(String javaOptions, Object... args) throws Exception {
        ProcessBuilder command = Shortrace.command(args);
        command.environment().put("JAVA_OPTS", javaOptions);
        return Shortrace.finish(command);
    }

    @ParameterizedTest
    @CsvSource({"syncp, 6, 66", "syncp, 5, 0", "syncp, all, 66", "hb, 1M, 0", "shb, 30k, 0"})
    void theStatusSaysWhetherThereIsAShortRace(String detector, String window, int status) throws Exception {
        Result result = Shortrace.run("analyze", "--detector", detector, "--window", window, file("a.std", HIDDEN));

        assertThat(result.status()).isEqualTo(status);
        assertThat(result.err()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"--window, 1, is no window", "--detector, wcp, 'use hb, shb or syncp'", "--max-state, 9, 16K or more"})
    void aBadOptionIsNamed(String option, String value, String cause) throws Exception {
        Result result = Shortrace.run("analyze", option, value, file("a.std", HIDDEN));

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(option, cause).hasLineCount(2);
    }

    @Test
    void aMalformedLineEndsOnlyItsOwnFile() throws Exception {
        Path bad = file("bad.std", HIDDEN + "T1|frob(x)|7\n");

        Result result = Shortrace.run("analyze", "--format", "jsonl", bad, file("good.std", HIDDEN));

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(bad + ": line 7", "frob").hasLineCount(1);
        assertThat(result.lines())
                .filteredOn(line -> line.contains("\"type\":\"race\""))
                .hasSize(2);
    }

    @Test
    void aRepairWarnsOnceOrIsRefused() throws Exception {
        Path trace = file("a.std", "A|acq(l)|1\nB|acq(l)|2\nB|rel(l)|3\nA|rel(l)|4\n".repeat(3));

        Result lenient = Shortrace.run("analyze", trace);
        Result strict = Shortrace.run("analyze", "--strict", trace);

        assertThat(lenient.status()).isZero();
        assertThat(lenient.err())
                .contains("warning", "event 1: B acquires l", "3 times")
                .hasLineCount(1);
        assertThat(strict.status()).isEqualTo(2);
        assertThat(strict.err()).contains(trace + ": event 1: B acquires l").hasLineCount(1);
    }

    @Test
    void neitherFlinkNorKafkaNorTheJobIsLoaded() throws Exception {
        Path log = folder.resolve("classes.log");

        run("-Xlog:class+load:file=" + log, "analyze", file("a.std", HIDDEN));

        assertThat(log)
                .content()
                .contains("BatchDetector")
                .doesNotContain("org.apache.flink", "org.apache.kafka", "dev.shortrace.job");
    }

    @Test
    void aTraceThatOutgrowsASmallHeapNarrowsTheWindow() throws Exception {
        StringBuilder trace = new StringBuilder();
        for (int i = 0; i < 1_000_000; i++) {
            trace.append("T")
                    .append(i % 4)
                    .append("|w(a.rather.long.name.")
                    .append(i)
                    .append(")|1\n");
        }

        Result result = run("-Xmx32m", "analyze", "--max-state", "1G", file("a.std", trace + HIDDEN));

        assertThat(result.status()).isEqualTo(66);
        assertThat(result.err()).contains("--max-state is lowered").hasLineCount(1);
        assertThat(result.out()).contains("Incomplete", "narrowed");
    }

    @Test
    @Timeout(120)
    void aRaceOnAPipeShowsBeforeThePipeEnds() throws Exception {
        Process process = Shortrace.command("analyze", "--format", "jsonl", "-").start();
        try (BufferedReader out = process.inputReader(StandardCharsets.UTF_8)) {
            try (Writer in = process.outputWriter(StandardCharsets.UTF_8)) {
                in.write(HIDDEN);
                in.flush();
                assertThat(out.readLine()).startsWith("{\"type\":\"race\",\"trace\":\"-\"");
            }
            assertThat(out.readLine()).startsWith("{\"type\":\"summary\"");
            assertThat(process.waitFor()).isEqualTo(66);
        } finally {
            process.destroyForcibly();
        }
    }
}
