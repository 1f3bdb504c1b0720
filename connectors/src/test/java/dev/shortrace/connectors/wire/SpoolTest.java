package dev.shortrace.connectors.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class SpoolTest {
    private static final int SEGMENT = 100;

    @TempDir
    Path folder;

    private final byte[] trace = new byte[SEGMENT * SpoolOutput.MAX_AHEAD * 3];

    SpoolTest() {
        new Random(1).nextBytes(trace);
    }

    @Test
    void aWriterWaitsForItsReaderAndNothingIsLostOrLeft() throws Exception {
        Spool spool = new Spool(folder);
        SpoolOutput out = new SpoolOutput(folder, SEGMENT);
        Spool.Jvm jvm = spool.newJvms().get(0);
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        SpoolInput in = new SpoolInput(jvm, copy);
        FutureTask<Void> writing = new FutureTask<>(() -> {
            write(out);
            in.stopFollowing();
            return null;
        });
        Thread writer = new Thread(writing);
        writer.start();
        while (writer.isAlive() && writer.getState() != Thread.State.TIMED_WAITING) {
            Thread.sleep(5);
        }

        assertThat(jvm.folder().toFile().list((parent, name) -> name.matches("\\d+")))
                .hasSize(SpoolOutput.MAX_AHEAD);
        assertThat(in.readNBytes(SEGMENT * 2)).isEqualTo(Arrays.copyOf(trace, SEGMENT * 2));
        in.close();
        writing.get();
        assertThat(copy.toByteArray()).isEqualTo(trace);
        assertThat(jvm.folder().toFile().list()).containsExactly(Spool.JVM);
        assertThat(spool.newJvms()).isEmpty();
    }

    @Test
    void aWriterWhoseReaderHasNotBegunGoesOnAndItsTraceEndsWithItsProcess() throws Exception {
        Spool spool = new Spool(folder);
        write(new SpoolOutput(folder, SEGMENT));
        Spool.Jvm jvm = new Spool.Jvm(spool.newJvms().get(0).folder(), endedProcess(), "", "");

        try (SpoolInput in = new SpoolInput(jvm, OutputStream.nullOutputStream())) {
            assertThat(in.readAllBytes()).isEqualTo(trace);
        }
    }

    @Test
    void aWriterStopsWhenItsReaderHasGone() throws Exception {
        Files.writeString(folder.resolve(Spool.READER), Long.toString(endedProcess()));

        assertThatThrownBy(() -> write(new SpoolOutput(folder, SEGMENT)))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("has ended");
    }

    private void write(SpoolOutput out) throws IOException {
        try (out) {
            for (int at = 0; at < trace.length; at += SEGMENT) {
                out.write(trace, at, SEGMENT);
            }
        }
    }

    private static long endedProcess() throws IOException, InterruptedException {
        Process process = new ProcessBuilder("true").start();
        process.waitFor();
        return process.pid();
    }
}
