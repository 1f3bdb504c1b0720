package dev.shortrace.dist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.analysis.Report;
import dev.shortrace.cli.embedded.DataFolder;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.Topics;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The data folders of {@code serve}. The fixture is one that every later release has to resume. When the layout gets a
 * new version, keep it, and write one for the new version with {@code -Dshortrace.writeDataFolder=FILE.zip}.
 */
@Timeout(600)
class DataFolderIT {
    private static final Path VERSION_1 = Shortrace.CHECKOUT.resolve("dist/src/test/resources/data-v1.zip");

    @TempDir
    Path folder;

    private KafkaAccess kafka;

    @Test
    void aFolderOfVersionOneResumesAtAnotherPath() throws Exception {
        String target = System.getProperty("shortrace.writeDataFolder");
        if (target != null) {
            writeFixture(Path.of(target));
        }
        Path data = folder.resolve("moved");
        try (FileSystem zip = FileSystems.newFileSystem(VERSION_1)) {
            copy(zip.getPath("/data"), data);
        }

        try (Server server = serve(data);
                CommittedReports reports = new CommittedReports(kafka, Topics.DEFAULT.reports())) {
            send("open", "T2|w(x)|after\n#!end");

            assertThat(reports.await(2, Report.Finished.class))
                    .map(report -> report.trace() + " " + report.getClass().getSimpleName())
                    .containsExactly("ended Found", "ended Finished", "open Found", "open Finished");
            assertThat(server.output()).contains("resumed");
        }
        try (DataFolder reopened = DataFolder.open(data)) {
            assertThatThrownBy(() -> reopened.resume("another-cluster", Topics.DEFAULT.events()))
                    .hasMessageContaining("Use another --data-dir");
        }
    }

    @Test
    void anotherVersionIsRefusedByNumber() throws Exception {
        Files.writeString(folder.resolve("shortrace.version"), "7\n");

        Shortrace.Result result = Shortrace.run("serve", "--data-dir", folder, "--port", 0);

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("has version 7").hasLineCount(1);
    }

    @Test
    void aFolderOfOtherThingsIsLeftAlone() throws IOException {
        Path precious = Files.createDirectories(folder.resolve("scratch/precious"));

        assertThatThrownBy(() -> DataFolder.open(folder)).hasMessageContaining("is no data folder");
        assertThat(precious).exists();
    }

    private void writeFixture(Path target) throws Exception {
        Path data = folder.resolve("data");
        try (Server server = serve(data);
                CommittedReports reports = new CommittedReports(kafka, Topics.DEFAULT.reports())) {
            send("open", "T1|w(x)|before");
            send("ended", "T1|w(x)|1\nT2|w(x)|2\n#!end");
            reports.await(1, Report.Finished.class);
            server.process.destroy();
            server.process.waitFor();
        }
        FileUtils.deleteDirectory(data.resolve("scratch").toFile());
        Files.deleteIfExists(target);
        try (FileSystem zip = FileSystems.newFileSystem(target, Map.of("create", "true"))) {
            copy(data, zip.getPath("/data"));
        }
        FileUtils.deleteDirectory(data.toFile());
    }

    private Server serve(Path data) throws IOException, InterruptedException {
        int port = Server.freePort();
        kafka = new KafkaAccess("127.0.0.1:" + port);
        return new Server(Shortrace.command("serve", "--data-dir", data, "--port", 0, "--kafka-port", port), folder);
    }

    private void send(String trace, String lines) {
        try (Producer<byte[], byte[]> producer = kafka.producer(Map.of())) {
            producer.send(
                    new ProducerRecord<>(Topics.DEFAULT.events(), 0, trace.getBytes(UTF_8), lines.getBytes(UTF_8)));
        }
    }

    private static void copy(Path from, Path to) throws IOException {
        try (Stream<Path> entries = Files.walk(from)) {
            for (Path entry : entries.toList()) {
                Files.copy(entry, to.resolve(from.relativize(entry).toString()));
            }
        }
    }
}
