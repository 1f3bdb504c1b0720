package dev.shortrace.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.connectors.kafka.TracePublisher;
import dev.shortrace.detectors.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The job jar under {@code flink run}, in the separate JVMs that {@code deploy/cluster} starts. */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class ClusterIT {
    private static final Path DEPLOY = Shortrace.CHECKOUT.resolve("deploy");

    @TempDir
    Path folder;

    private final List<String> ports = new ArrayList<>();

    @BeforeEach
    void choosePorts() throws IOException {
        while (ports.size() < 4) {
            String port = Integer.toString(Server.freePort());
            if (!ports.contains(port)) {
                ports.add(port);
            }
        }
    }

    @AfterEach
    void stopTheCluster() throws Exception {
        assertThat(cluster("stop").status()).isZero();
        assertThat(cluster("status").err()).contains("no cluster runs");
    }

    @Test
    void aKilledTaskManagerLosesAndDoublesNothing() throws Exception {
        succeed("start", "--ports", String.join(",", ports), "-Dmetrics.fetcher.update-interval=500ms");
        succeed("submit");
        assertThat(cluster("submit").err()).contains("a job already runs");
        String job = "/jobs/" + rest("/jobs").at("/jobs/0/id").asText();

        KafkaAccess kafka = new KafkaAccess("127.0.0.1:" + ports.get(0));
        try (RacyTraces traces = new RacyTraces(folder, 2, 1_500_000);
                TracePublisher publisher = new TracePublisher(kafka, Topics.DEFAULT.events());
                CommittedReports reports = new CommittedReports(kafka, Topics.DEFAULT.reports())) {
            List<Report> expected = traces.expected(Settings.DEFAULT);
            traces.sendUpTo(40, publisher);
            reports.awaitPercent(30, expected);
            ProcessHandle victim = workingTaskManager(job);
            // The kill finds committed reports, a checkpoint in mid-trace, and events that no checkpoint covers.
            traces.sendUpTo(70, publisher);
            assertThat(victim.destroyForcibly()).isTrue();
            traces.sendUpTo(100, publisher);

            reports.assertEqualTo(expected);
            assertThat(workingTaskManager(job)).isNotEqualTo(victim);
        }
        assertMonitoredMetricsExist(job);
    }

    @Test
    void theNewestCompleteStateIsTheOneToResumeFrom() throws Exception {
        assertThat(newestState()).isEmpty();
        state("checkpoints/b/chk-9", 1000);
        Path checkpoint = state("checkpoints/a/chk-10", 3000);
        state("savepoints/savepoint-1", 2000);
        Files.createDirectories(folder.resolve("checkpoints/a/chk-11"));
        assertThat(newestState()).containsExactly(checkpoint.toString());

        Path savepoint = state("savepoints/savepoint-2", 4000);
        assertThat(newestState()).containsExactly(savepoint.toString());
    }

    @Test
    void aFolderWithOtherContentsIsLeftAlone() throws Exception {
        Path precious = Files.createDirectories(folder.resolve("the cluster/tmp"));
        assertThat(cluster("start").err()).contains("holds something other than a cluster");
        assertThat(precious).exists();
    }

    /** The job's own metrics that the dashboard and the alerts name. */
    private void assertMonitoredMetricsExist(String job) throws Exception {
        String monitoring = Files.readString(DEPLOY.resolve("monitoring/rules.yml"))
                + Files.readString(DEPLOY.resolve("monitoring/dashboard.json"));
        List<String> names = Pattern.compile("(?:operator_shortrace_|counter=\\\\?\")(\\w+)")
                .matcher(monitoring)
                .results()
                .map(match -> ".shortrace." + match.group(1) + "\"")
                .toList();
        StringBuilder known = new StringBuilder();
        for (JsonNode vertex : rest(job).required("vertices")) {
            String metrics;
            do {
                Thread.sleep(200);
                metrics = rest(job + "/vertices/" + vertex.required("id").asText() + "/metrics")
                        .toString();
            } while (!metrics.contains(".shortrace."));
            known.append(metrics);
        }
        assertThat(names).isNotEmpty().allMatch(name -> known.indexOf(name) >= 0);
    }

    private ProcessHandle workingTaskManager(String job) throws IOException {
        String detectors = rest(job).at("/vertices/1/id").asText();
        String name = rest(job + "/vertices/" + detectors)
                .at("/subtasks/0/taskmanager-id")
                .asText();
        String pid = Files.readString(folder.resolve("the cluster/run/" + name + ".pid"));
        return ProcessHandle.of(Long.parseLong(pid.strip())).orElseThrow();
    }

    private JsonNode rest(String path) throws IOException {
        try (InputStream body =
                URI.create("http://127.0.0.1:" + ports.get(2) + path).toURL().openStream()) {
            return new ObjectMapper().readTree(body);
        }
    }

    private void succeed(String... args) throws Exception {
        Shortrace.Result result = cluster(args);
        assertThat(result.status()).as(result.err()).isZero();
    }

    private Shortrace.Result cluster(String... args) throws Exception {
        ProcessBuilder builder = new ProcessBuilder(DEPLOY.resolve("cluster").toString());
        builder.command().addAll(List.of(args));
        builder.environment().put("SHORTRACE_HOME", Shortrace.HOME.toString());
        builder.environment().put("CLUSTER_DIR", folder.resolve("the cluster").toString());
        builder.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
        return Shortrace.finish(builder);
    }

    private Path state(String name, long second) throws IOException {
        Path state = Files.createDirectories(folder.resolve(name));
        Files.setLastModifiedTime(
                Files.createFile(state.resolve("_metadata")), FileTime.from(second, TimeUnit.SECONDS));
        return state;
    }

    private List<String> newestState() throws Exception {
        return Shortrace.finish(
                        new ProcessBuilder(DEPLOY.resolve("newest-state").toString(), folder.toString()))
                .lines();
    }
}
