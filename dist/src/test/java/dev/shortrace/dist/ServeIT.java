package dev.shortrace.dist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.analysis.Report;
import dev.shortrace.cli.embedded.DataFolder;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.connectors.kafka.TracePublisher;
import dev.shortrace.detectors.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(1200)
class ServeIT {
    private static final long EVENTS = Long.getLong("shortrace.serveEvents", 4_000_000);

    @TempDir
    Path folder;

    @Test
    void twoKillsInMidTraceLoseAndDoubleNothing() throws Exception {
        Path data = folder.resolve("the data");
        KafkaAccess kafka = new KafkaAccess("127.0.0.1:" + Server.freePort());
        String port = kafka.bootstrapServers().split(":")[1];
        ProcessBuilder serve = Shortrace.command("serve", "--data-dir", data, "--port", 0, "--kafka-port", port);
        Server server = new Server(serve, folder);
        try (RacyTraces traces = new RacyTraces(folder, 1, EVENTS);
                TracePublisher publisher = new TracePublisher(kafka, Topics.DEFAULT.events());
                CommittedReports reports = new CommittedReports(kafka, Topics.DEFAULT.reports())) {
            List<Report> expected = traces.expected(Settings.DEFAULT);
            assertListensOnLoopbackOnly(server.process);
            assertThat(Shortrace.run("serve", "--data-dir", data, "--port", 0).err())
                    .contains("in use by another shortrace serve");
            for (int percent : List.of(15, 55)) {
                traces.sendUpTo(percent, publisher);
                reports.awaitPercent(percent - 5, expected);
                traces.sendUpTo(percent + 25, publisher);
                server.close();
                Path leaving = Files.createFile(data.resolve("checkpoints/" + DataFolder.JOB + "/shared/half-written"));
                server = new Server(serve, folder);
                assertThat(server.output()).contains("resumed");
                assertThat(leaving).doesNotExist();
            }
            traces.sendUpTo(100, publisher);
            reports.assertEqualTo(expected);

            Path file = traces.files().get(0);
            Shortrace.Result printed =
                    Shortrace.run("reports", "--bootstrap-servers", kafka, "--trace", file, "--format", "jsonl");
            assertThat(printed).isEqualTo(Shortrace.run("analyze", file, "--format", "jsonl"));
            String firstRace =
                    ((Report.Found) expected.get(0)).asRace().orElseThrow().fingerprint();
            awaitOnPage(server, firstRace);
            try (Server pageOnly = new Server(
                    Shortrace.command("serve", "--page-only", "--port", 0, "--bootstrap-servers", kafka), folder)) {
                awaitOnPage(pageOnly, firstRace);
            }

            server.process.destroy();
            server.process.waitFor();
            assertThat(server.output().lines()).allMatch(line -> line.matches("(Data|Metrics|Kafka|Page): .*"));
        } finally {
            server.close();
        }
    }

    private static void awaitOnPage(Server server, String text) throws IOException, InterruptedException {
        while (!board(server).contains(text)) {
            Thread.sleep(100);
        }
    }

    private static String board(Server server) throws IOException {
        try (InputStream in =
                URI.create(server.page() + "internal/board").toURL().openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    /** Only Linux says which sockets a process has. */
    private static void assertListensOnLoopbackOnly(Process process) throws IOException {
        Path proc = Path.of("/proc/" + process.pid());
        if (!Files.exists(proc.resolve("net/tcp"))) {
            return;
        }
        Set<String> sockets = new HashSet<>();
        try (Stream<Path> descriptors = Files.list(proc.resolve("fd"))) {
            for (Path descriptor : descriptors.toList()) {
                try {
                    sockets.add(Files.readSymbolicLink(descriptor).toString());
                } catch (NoSuchFileException closedMeanwhile) {
                    continue;
                }
            }
        }
        List<String> addresses = new ArrayList<>();
        for (Path table : List.of(proc.resolve("net/tcp"), proc.resolve("net/tcp6"))) {
            for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
                String[] fields = line.strip().split("\\s+");
                if (fields[3].equals("0A") && sockets.contains("socket:[" + fields[9] + "]")) {
                    addresses.add(fields[1]);
                }
            }
        }
        assertThat(addresses).hasSizeGreaterThanOrEqualTo(4).allMatch(address -> address.contains("0100007F:"));
    }
}
