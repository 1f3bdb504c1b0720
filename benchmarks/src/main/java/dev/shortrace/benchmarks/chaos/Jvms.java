package dev.shortrace.benchmarks.chaos;

import dev.shortrace.benchmarks.Measured;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Starts JVMs from the built jars, keeps their files in one folder, and sees to it that none outlives this process. */
final class Jvms implements AutoCloseable {
    static final String LOOPBACK = "127.0.0.1";
    static final Path HOME = Path.of(System.getProperty("shortrace.home", "dist/target/shortrace"));

    private static final Path CHECKOUT = Path.of(System.getProperty("shortrace.checkout", "."));

    /** These lie below the ports that Linux gives to clients, so none is taken while its server is dead. */
    private static final int LOWEST_PORT = 20_000;

    private static final int PORTS = 10_000;

    private final Path folder;
    private final List<Node> nodes = new CopyOnWriteArrayList<>();
    private final Set<Integer> ports = new HashSet<>();
    private final Random random = new Random();
    private final Thread hook = new Thread(() -> nodes.forEach(Node::remove));

    /** What a JVM has on its class path. */
    enum Libraries {
        KAFKA(".*"),
        /** Kafka's client and the detectors must come from the job jar, as on a real cluster. */
        FLINK("(?!shortrace|kafka|flink-connector-kafka|jose4j|jackson).*");

        private final String jars;

        Libraries(String jars) {
            this.jars = jars + "\\.jar";
        }
    }

    Jvms(Path folder) throws IOException {
        this.folder = folder;
        Files.createDirectories(folder.resolve("logs"));
        Files.createDirectories(folder.resolve("tmp"));
        Runtime.getRuntime().addShutdownHook(hook);
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    /** Writes one line for each setting, with {@code separator} between its key and its value. */
    Path write(String name, Map<String, String> settings, String separator) throws IOException {
        Path file = file(name);
        Files.createDirectories(file.getParent());
        return Files.write(
                file,
                settings.entrySet().stream()
                        .map(setting -> setting.getKey() + separator + setting.getValue())
                        .toList());
    }

    int freePort() throws IOException {
        for (int attempt = 0; attempt < PORTS; attempt++) {
            int port = LOWEST_PORT + random.nextInt(PORTS);
            if (ports.add(port) && isFree(port)) {
                return port;
            }
        }
        throw new IOException("no port is free");
    }

    /** {@code arguments} are the JVM's options, the main class and its arguments. */
    Node start(String name, Libraries libraries, List<String> arguments) throws IOException {
        Node node = new Node(name, command(name, libraries, arguments), file("logs/" + name + ".out"));
        nodes.add(node);
        node.startIfDead();
        return node;
    }

    /** Runs a tool to its end, and returns what it printed. */
    String run(Libraries libraries, List<String> arguments) throws IOException, InterruptedException {
        ProcessBuilder tool = new ProcessBuilder(command("client", libraries, arguments));
        tool.environment().put("FLINK_CONF_DIR", file("flink").toString());
        Measured run = Measured.run(Await.LIMIT, tool);
        if (run.status() != 0) {
            throw new IOException(arguments + " ended with status " + run.status() + ":\n" + run.output());
        }
        return run.output();
    }

    /** Starts again each JVM that was killed, or that ended itself, as a supervisor would. */
    void restartTheDead() throws IOException {
        for (Node node : nodes) {
            node.startIfDead();
        }
    }

    @Override
    public void close() {
        nodes.forEach(Node::remove);
        Runtime.getRuntime().removeShutdownHook(hook);
    }

    private List<String> command(String name, Libraries libraries, List<String> arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                // Eight JVMs share this machine, and all are started many times.
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "-Dlog4j.configurationFile=" + CHECKOUT.resolve("deploy/local/log4j2.properties"),
                "-Dlog.file=" + file("logs/" + name + ".log"),
                "-Djava.io.tmpdir=" + file("tmp"),
                "-cp"));
        try (Stream<Path> jars = Files.list(HOME.resolve("lib"))) {
            command.add(jars.filter(jar -> jar.getFileName().toString().matches(libraries.jars))
                    .map(Path::toString)
                    .sorted()
                    .collect(Collectors.joining(File.pathSeparator)));
        }
        command.addAll(arguments);
        return command;
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException taken) {
            return false;
        }
    }
}
