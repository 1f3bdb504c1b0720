package dev.shortrace.benchmarks.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortrace.benchmarks.Measured;
import dev.shortrace.connectors.kafka.KafkaAccess;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.util.FileUtils;

/** A broker, a JobManager and one TaskManager from {@code deploy/cluster}, in a temporary folder. */
final class Cluster implements AutoCloseable {
    static final Path CHECKOUT = Path.of(System.getProperty("shortrace.checkout", "."));
    static final Path HOME = Path.of(System.getProperty("shortrace.home", "dist/target/shortrace"));
    static final Duration LIMIT = Duration.ofMinutes(10);

    private static final Pattern JOB_ID = Pattern.compile("JobID ([0-9a-f]{32})");
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Path work = Files.createTempDirectory("shortrace-benchmark");
    private final Path folder = work.resolve("cluster");
    private final Thread hook = new Thread(this::remove);
    private final KafkaAccess kafka;
    private final URI rest;

    Cluster() throws IOException, InterruptedException {
        List<String> ports = freePorts();
        kafka = new KafkaAccess("127.0.0.1:" + ports.get(0));
        rest = URI.create("http://127.0.0.1:" + ports.get(2));
        Runtime.getRuntime().addShutdownHook(hook);
        script("start", "--taskmanagers", "1", "--ports", String.join(",", ports), "-Dweb.refresh-interval=500ms");
    }

    KafkaAccess kafka() {
        return kafka;
    }

    /** A place for files that go when the cluster does. */
    Path file(String name) {
        return work.resolve(name);
    }

    long taskManagerPid() throws IOException {
        return Long.parseLong(
                Files.readString(folder.resolve("run/taskmanager-1.pid")).strip());
    }

    /** Submits the job jar with its default settings, and returns the job's id. */
    String submitJob(String name, String events, String reports) throws IOException, InterruptedException {
        return submit(
                HOME.resolve("shortrace-job.jar").toString(),
                "--bootstrap-servers=" + kafka.bootstrapServers(),
                "--name=" + name,
                "--events-topic=" + events,
                "--reports-topic=" + reports);
    }

    /** Does {@code flink run}, and returns the job's id. */
    String submit(String... args) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("flink", "run", "--detached"));
        command.addAll(List.of(args));
        String output = script(command.toArray(String[]::new));
        Matcher id = JOB_ID.matcher(output);
        if (!id.find()) {
            throw new IOException("flink run named no job:\n" + output);
        }
        return id.group(1);
    }

    void cancel(String job) throws IOException, InterruptedException {
        script("flink", "cancel", job);
    }

    /** The time of day from which all of a job's tasks have been running; 0 while one is not. */
    long runningSince(String job) throws IOException {
        long latest = 0;
        for (JsonNode vertex : get("/jobs/" + job).required("vertices")) {
            JsonNode times =
                    get("/jobs/" + job + "/vertices/" + vertex.required("id").asText() + "/subtasktimes");
            long since = times.at("/subtasks/0/timestamps/RUNNING").asLong();
            if (since == 0) {
                return 0;
            }
            latest = Math.max(latest, since);
        }
        return latest;
    }

    /** Flink's statistics of a job's checkpoints. A job that has restarted spoils any measurement, so that throws. */
    JsonNode checkpoints(String job) throws IOException {
        JsonNode failures = get("/jobs/" + job + "/exceptions").requiredAt("/exceptionHistory/entries");
        if (!failures.isEmpty()) {
            throw new IOException(
                    "the job failed: " + failures.at("/0/stacktrace").asText());
        }
        return get("/jobs/" + job + "/checkpoints");
    }

    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(hook);
        remove();
    }

    private void remove() {
        try {
            script("stop");
            FileUtils.deleteDirectory(work.toFile());
        } catch (IOException | InterruptedException e) {
            System.err.println("cannot remove the cluster in " + folder + ": " + e);
        }
    }

    private JsonNode get(String path) throws IOException {
        try (InputStream body = rest.resolve(path).toURL().openStream()) {
            return JSON.readTree(body);
        }
    }

    private String script(String... args) throws IOException, InterruptedException {
        ProcessBuilder builder =
                new ProcessBuilder(CHECKOUT.resolve("deploy/cluster").toString());
        builder.command().addAll(List.of(args));
        builder.environment().put("CLUSTER_DIR", folder.toString());
        builder.environment().put("SHORTRACE_HOME", HOME.toString());
        Measured run = Measured.run(LIMIT, builder);
        if (run.status() != 0) {
            throw new IOException(builder.command() + " ended with status " + run.status() + ":\n" + run.output());
        }
        return run.output();
    }

    private static List<String> freePorts() throws IOException {
        List<ServerSocket> sockets = new ArrayList<>();
        while (sockets.size() < 4) {
            sockets.add(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        }
        List<String> ports = new ArrayList<>();
        for (ServerSocket socket : sockets) {
            ports.add(Integer.toString(socket.getLocalPort()));
            socket.close();
        }
        return ports;
    }
}
