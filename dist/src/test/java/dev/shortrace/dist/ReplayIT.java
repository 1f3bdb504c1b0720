package dev.shortrace.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayIT {
    @TempDir
    Path folder;

    @Test
    void replayPrintsWhatAnalyzePrintsAndLeavesNothingBehind() throws Exception {
        Path racy = RacyTraces.write(folder.resolve("racy.std"), 100_000, 1);
        Path damaged = Files.writeString(folder.resolve("damaged.std"), "T1|w(x)|1\nT2|w(x)|2\nT1|oops(x)|3\n");
        Path refused = Files.writeString(folder.resolve("refused.std"), "T1|acq(l)|1\nT2|acq(l)|2\nT2|w(x)|3\n");
        Path gap = Files.writeString(folder.resolve("gap.std"), "T1|w(x)|1\n#!gap\nT2|w(x)|2\n");
        Path empty = Files.writeString(folder.resolve("empty.std"), "");
        List<Object> args = new ArrayList<>(
                List.of("analyze", "--strict", damaged, racy, folder.resolve("missing"), refused, gap, empty, racy));
        Shortrace.Result analyzed = Shortrace.run(args.toArray());
        assertThat(analyzed.status()).isEqualTo(2);
        assertThat(analyzed.err()).contains("damaged.std: line 3", "missing: no such file", "refused.std: event 1");

        args.set(0, "replay");
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        ProcessBuilder replay = Shortrace.command(args.toArray());
        replay.environment().put("JAVA_OPTS", "-Djava.io.tmpdir=" + temporary);

        assertThat(Shortrace.finish(replay)).isEqualTo(analyzed);
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void anUnreachableBrokerIsOneClearLine() throws Exception {
        String nobody = "127.0.0.1:" + Server.freePort();

        Shortrace.Result result = Shortrace.run("reports", "--bootstrap-servers", nobody);

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err())
                .startsWith("shortrace: cannot connect to Kafka at " + nobody)
                .hasLineCount(1);
    }

    @Test
    void theJobJarLeavesFlinkAndLoggingToTheCluster() throws Exception {
        try (JarFile jar =
                new JarFile(Shortrace.HOME.resolve("shortrace-job.jar").toFile())) {
            List<String> files = jar.stream()
                    .filter(entry -> !entry.isDirectory())
                    .map(JarEntry::getName)
                    .toList();

            assertThat(jar.getManifest().getMainAttributes().getValue("Main-Class"))
                    .isEqualTo("dev.shortrace.job.JobMain");
            assertThat(files)
                    .contains("org/apache/kafka/clients/producer/KafkaProducer.class")
                    .noneMatch(name -> name.matches("org/(slf4j|rocksdb|apache/logging)/.*|log4j.*"));
            assertThat(files)
                    .filteredOn(name -> name.startsWith("org/apache/flink/"))
                    .isNotEmpty()
                    .allMatch(name -> name.contains("/kafka/") || name.contains("JSONKeyValue"));
        }
    }
}
