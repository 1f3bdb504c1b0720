package dev.shortrace.benchmarks.chaos;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.api.common.JobID;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;

/** ZooKeeper, two JobManagers of which one leads, and two TaskManagers that can each run the whole job. */
final class FlinkCluster implements AutoCloseable {
    static final int SLOTS = 3;

    private static final int REST_TIMEOUT_MILLIS = 10_000;
    private static final Pattern JOB_ID = Pattern.compile("JobID ([0-9a-f]{32})");
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Flink's start scripts would work these sizes out. */
    private static final Map<String, String> MEMORY = Map.of(
            "framework.heap.size", "128m",
            "framework.off-heap.size", "128m",
            "task.heap.size", "640m",
            "task.off-heap.size", "0",
            "managed.size", "256m",
            "network.min", "64m",
            "network.max", "64m",
            "jvm-metaspace.size", "256m",
            "jvm-overhead.min", "192m",
            "jvm-overhead.max", "192m");

    private final Jvms jvms;
    private final Map<Integer, Node> jobManagersByPort = new HashMap<>();
    private final Map<String, Node> taskManagers = new TreeMap<>();
    private final RestClusterClient<String> client;
    private JobID job = new JobID();

    FlinkCluster(Jvms jvms) throws Exception {
        this.jvms = jvms;
        Map<String, String> settings = settings(startZooKeeper());
        String folder = Objects.requireNonNull(
                        jvms.write("flink/config.yaml", settings, ": ").getParent())
                .toString();
        for (int i = 0; i < 2; i++) {
            int port = jvms.freePort();
            String main = "entrypoint.StandaloneSessionClusterEntrypoint";
            jobManagersByPort.put(port, start("jobmanager-" + i, main, folder, "rest.port=" + port));
            String name = "taskmanager-" + i;
            taskManagers.put(
                    name, start(name, "taskexecutor.TaskManagerRunner", folder, "taskmanager.resource-id=" + name));
        }
        client = new RestClusterClient<>(Configuration.fromMap(settings), "chaos");
    }

    /** Does {@code flink run} with the job jar. {@code options} are for Flink, and {@code jobOptions} for the job. */
    void submit(List<String> options, List<String> jobOptions) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("org.apache.flink.client.cli.CliFrontend", "run", "--detached"));
        command.addAll(options);
        command.add(Jvms.HOME.resolve("shortrace-job.jar").toString());
        command.addAll(jobOptions);
        String output = jvms.run(Jvms.Libraries.FLINK, command);
        Matcher id = JOB_ID.matcher(output);
        if (!id.find()) {
            throw new IOException("flink run named no job:\n" + output);
        }
        job = JobID.fromHexString(id.group(1));
    }

    /** Returns the savepoint's path. */
    String stopWithSavepoint() throws IOException, InterruptedException {
        String folder = "file:" + jvms.file("savepoints");
        return Await.value(
                "a savepoint",
                () -> Optional.of(client.stopWithSavepoint(job, false, folder, SavepointFormatType.CANONICAL)
                        .get(Await.LIMIT.toSeconds(), TimeUnit.SECONDS)));
    }

    Node leadingJobManager() throws IOException, InterruptedException {
        return Await.value("a leading JobManager", () -> Optional.ofNullable(jobManagersByPort.get(leaderPort())));
    }

    /** A TaskManager that runs a subtask of the detectors now. */
    Node workingTaskManager() throws IOException, InterruptedException {
        return Await.value("a working TaskManager", () -> {
            String detectors =
                    get(leaderPort(), "/jobs/" + job).at("/vertices/1/id").asText();
            JsonNode vertex = get(leaderPort(), "/jobs/" + job + "/vertices/" + detectors);
            return Optional.ofNullable(
                    taskManagers.get(vertex.at("/subtasks/0/taskmanager-id").asText()));
        });
    }

    /** Whether both JobManagers answer, and know of both TaskManagers. */
    boolean isWhole() throws IOException {
        for (int port : jobManagersByPort.keySet()) {
            if (get(port, "/overview").path("taskmanagers").asInt() != taskManagers.size()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void close() {
        client.close();
    }

    private int leaderPort() {
        return URI.create(client.getWebInterfaceURL()).getPort();
    }

    private Node start(String name, String main, String folder, String setting) throws IOException {
        return jvms.start(
                name,
                Jvms.Libraries.FLINK,
                List.of("-Xmx768m", "org.apache.flink.runtime." + main, "--configDir", folder, "-D", setting));
    }

    /** Returns its address. */
    private String startZooKeeper() throws IOException {
        String port = Integer.toString(jvms.freePort());
        Map<String, String> settings = Map.of(
                "clientPortAddress",
                Jvms.LOOPBACK,
                "clientPort",
                port,
                "dataDir",
                jvms.file("zookeeper").toString(),
                "tickTime",
                "2000");
        jvms.start(
                "zookeeper",
                Jvms.Libraries.FLINK,
                List.of(
                        "-Xmx128m",
                        "-Dzookeeper.admin.enableServer=false",
                        "org.apache.flink.shaded.zookeeper3.org.apache.zookeeper.server.ZooKeeperServerMain",
                        jvms.write("zoo.cfg", settings, "=").toString()));
        return Jvms.LOOPBACK + ":" + port;
    }

    private Map<String, String> settings(String zooKeeper) {
        Map<String, String> settings = new TreeMap<>();
        List.of("jobmanager.rpc.address", "jobmanager.bind-host", "taskmanager.host", "taskmanager.bind-host")
                .forEach(key -> settings.put(key, Jvms.LOOPBACK));
        settings.put("rest.address", Jvms.LOOPBACK);
        settings.put("rest.bind-address", Jvms.LOOPBACK);
        settings.put("web.submit.enable", "false");
        settings.put("web.refresh-interval", "500ms");
        settings.put("high-availability.type", "zookeeper");
        settings.put("high-availability.zookeeper.quorum", zooKeeper);
        settings.put("high-availability.storageDir", "file:" + jvms.file("ha"));
        // Both timeouts are shorter than the longer pauses, so that a node also wakes to find itself replaced.
        settings.put("high-availability.zookeeper.client.session-timeout", "10s");
        settings.put("heartbeat.timeout", "10s");
        settings.put("heartbeat.interval", "1s");
        settings.put("execution.checkpointing.dir", "file:" + jvms.file("checkpoints"));
        settings.put("taskmanager.numberOfTaskSlots", Integer.toString(SLOTS));
        settings.put("taskmanager.cpu.cores", "1");
        MEMORY.forEach((key, size) -> settings.put("taskmanager.memory." + key, size));
        return settings;
    }

    private static JsonNode get(int port, String path) throws IOException {
        URLConnection connection = URI.create("http://" + Jvms.LOOPBACK + ":" + port + path)
                .toURL()
                .openConnection();
        connection.setConnectTimeout(REST_TIMEOUT_MILLIS);
        connection.setReadTimeout(REST_TIMEOUT_MILLIS);
        try (InputStream body = connection.getInputStream()) {
            return JSON.readTree(body);
        }
    }
}
