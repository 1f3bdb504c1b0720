package dev.shortrace.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.connectors.wire.RecordDecoder;
import dev.shortrace.dist.Shortrace.Result;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Trace formats and {@code convert}, through the launcher. */
class FormatsIT {
    private static final String RACY = "T0|fork(T1)|1\nT0|w(V1)|2\nT1|r(V1)|3\n";
    private static final String ONE_RACE = "\"events\":3,\"racyEvents\":1,";

    @TempDir
    private Path folder;

    @Test
    void analyzesAFolderOfConvertedAndCompressedTraces() throws Exception {
        Path previous = Files.writeString(folder.resolve("0.std"), RACY);
        for (String name : new String[] {"1.data.xz", "2.srb.zst", "3.rr.bz2", "4.csv.gz"}) {
            Result converted = Shortrace.run("convert", previous, folder.resolve(name));
            assertThat(converted.status()).as(converted.err()).isZero();
            previous = folder.resolve(name);
        }
        Files.writeString(folder.resolve("notes.txt"), "recorded on Monday\n");

        Result result = Shortrace.run("analyze", "--format", "jsonl", folder);

        assertThat(result.status()).isEqualTo(66);
        assertThat(result.lines()).filteredOn(line -> line.contains(ONE_RACE)).hasSize(5);
        assertThat(result.err()).contains("skipped").contains("notes.txt");
    }

    @Test
    void reportsDamageUnderASmallHeapAndGoesOn() throws Exception {
        Path bomb = folder.resolve("bomb.std.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(bomb))) {
            out.write(RACY.getBytes(StandardCharsets.UTF_8));
            byte[] noLineEnd = "x".repeat(1 << 20).getBytes(StandardCharsets.UTF_8);
            for (int i = 0; i < 150; i++) {
                out.write(noLineEnd);
            }
        }
        Path unknown = Files.writeString(folder.resolve("unknown.std"), RACY + "T1|lock(m)|4\n");
        Path missing = folder.resolve("missing.std");
        Path good = Files.writeString(folder.resolve("good.std"), RACY);
        ProcessBuilder command = Shortrace.command("analyze", "--format", "jsonl", bomb, unknown, missing, good);
        command.environment().put("JAVA_OPTS", "-Xmx128m");

        Result result = Shortrace.finish(command);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.lines()).filteredOn(line -> line.contains(ONE_RACE)).hasSize(3);
        assertThat(result.err())
                .contains(bomb + ": line 4: longer than the limit")
                .contains(unknown + ": line 4: unknown operation 'lock'")
                .contains(missing + ": no such file")
                .doesNotContain("Exception");
    }

    @Test
    void warnsOfALineThatIsSkippedAsATitle() throws Exception {
        Path input = Files.writeString(folder.resolve("in.std"), "T0 acq L\n" + RACY);

        for (Result result : new Result[] {
            Shortrace.run("analyze", input), Shortrace.run("convert", input, "-"), Shortrace.run("replay", input)
        }) {
            assertThat(result.err())
                    .containsOnlyOnce("shortrace: warning: " + input + ": line 1: skipped as a title")
                    .contains("'T0 acq L'");
        }
    }

    @Test
    void aRefusedConversionLeavesTheOutputAsItWas() throws Exception {
        Path input = Files.writeString(folder.resolve("in.std"), RACY + "T1|vw(s)|4\n");
        Path output = Files.writeString(folder.resolve("out.data"), "earlier");

        Result result = Shortrace.run("convert", input, output);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(input + ": event 3: RapidBin cannot hold the operation vw");
        assertThat(output).hasContent("earlier");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).containsExactlyInAnyOrder(input, output);
        }
    }

    @Test
    void convertsFromStandardInputToStandardOutput() throws Exception {
        Path input = Files.writeString(folder.resolve("in"), "start(1);\r\n;W(x)\r\n", StandardCharsets.UTF_16);

        Result result = Shortrace.finish(Shortrace.command("convert", "-", "-").redirectInput(input.toFile()));

        assertThat(result).isEqualTo(new Result(0, "T0|fork(T1)|\nT1|w(x)|\n", ""));
    }

    @Test
    void theManualsProducerWritesAFileAndARecord() throws Exception {
        String manual = Files.readString(Shortrace.CHECKOUT.resolve("docs/reference/trace-formats.md"));
        int start = manual.indexOf("```python\n") + "```python\n".length();
        Path output = folder.resolve("produced");
        runPython(manual.substring(start, manual.indexOf("```", start)), output);

        Result result = Shortrace.finish(Shortrace.command("analyze", "-").redirectInput(output.toFile()));
        EventBatch batch = new EventBatch();
        new RecordDecoder().decode(Files.readAllBytes(output), batch);

        assertThat(result.status()).as(result.err()).isEqualTo(66);
        assertThat(result.out()).contains("total", "app.py:7", "app.py:19");
        assertThat(batch.size()).isEqualTo(2);
        assertThat(batch.last()).isTrue();
    }

    private static void runPython(String script, Path output) throws InterruptedException {
        try {
            Process python = new ProcessBuilder("python3", "-c", script)
                    .redirectOutput(output.toFile())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            assertThat(python.waitFor()).isZero();
        } catch (IOException notInstalled) {
            Assumptions.abort("python3 is not installed");
        }
    }
}
