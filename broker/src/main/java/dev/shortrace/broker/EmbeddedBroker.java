package dev.shortrace.broker;

import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.KafkaFailures;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/** A real Kafka broker in this process, on loopback. Started again on the same folder, it has the same records. */
public final class EmbeddedBroker implements AutoCloseable {
    public static final String LOOPBACK = "127.0.0.1";

    private static final Map<String, String> DEFAULTS = Map.ofEntries(
            Map.entry("process.roles", "broker,controller"),
            Map.entry("node.id", "1"),
            Map.entry("controller.listener.names", "CONTROLLER"),
            Map.entry("inter.broker.listener.name", "CLIENT"),
            Map.entry("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT"),
            // One node.
            Map.entry("offsets.topic.replication.factor", "1"),
            Map.entry("offsets.topic.num.partitions", "1"),
            Map.entry("transaction.state.log.replication.factor", "1"),
            Map.entry("transaction.state.log.min.isr", "1"),
            Map.entry("transaction.state.log.num.partitions", "1"),
            Map.entry("controlled.shutdown.enable", "false"),
            Map.entry("group.initial.rebalance.delay.ms", "0"),
            // After a kill, the broker may register again only once its old session has lapsed.
            Map.entry("broker.session.timeout.ms", "5000"),
            Map.entry("broker.heartbeat.interval.ms", "500"),
            // Nothing expires while the process is down: neither records nor the sink's receipts.
            Map.entry("log.retention.ms", "-1"),
            Map.entry("offsets.retention.minutes", "5256000"),
            Map.entry("log.segment.bytes", Integer.toString(128 << 20)),
            Map.entry("log.retention.check.interval.ms", "30000"),
            Map.entry("metadata.max.idle.interval.ms", "0"),
            // A small heap and few threads.
            Map.entry("log.cleaner.dedupe.buffer.size", Integer.toString(4 << 20)),
            Map.entry("num.io.threads", "4"),
            Map.entry("num.network.threads", "2"),
            Map.entry("socket.send.buffer.bytes", "-1"),
            Map.entry("socket.receive.buffer.bytes", "-1"));

    private final KafkaRaftServer server;
    private final int port;

    private EmbeddedBroker(KafkaRaftServer server, int port) {
        this.server = server;
        this.port = port;
    }

    /** Returns once the broker serves. Port 0 picks a free one; {@code settings} are further broker settings. */
    public static EmbeddedBroker start(Path folder, int port, Map<String, String> settings) throws IOException {
        int clientPort;
        int controllerPort;
        try (ServerSocket client = reserve(port);
                ServerSocket controller = reserve(0)) {
            clientPort = client.getLocalPort();
            controllerPort = controller.getLocalPort();
        }
        String client = "CLIENT://" + LOOPBACK + ":" + clientPort;
        Map<String, String> config = new HashMap<>(DEFAULTS);
        config.put("log.dirs", folder.toAbsolutePath().toString());
        config.put("listeners", client + ",CONTROLLER://" + LOOPBACK + ":" + controllerPort);
        config.put("advertised.listeners", client);
        config.put("controller.quorum.voters", "1@" + LOOPBACK + ":" + controllerPort);
        config.putAll(settings);
        KafkaRaftServer server = null;
        try {
            if (!Files.exists(folder.resolve("meta.properties"))) {
                format(folder.toAbsolutePath().toString());
            }
            server = new KafkaRaftServer(new KafkaConfig(config, false), Time.SYSTEM);
            server.startup();
            return new EmbeddedBroker(server, clientPort);
        } catch (Exception e) {
            if (server != null) {
                server.shutdown();
            }
            throw new IOException("the Kafka broker did not start: " + KafkaFailures.causeOf(e), e);
        }
    }

    public int port() {
        return port;
    }

    public KafkaAccess access() {
        return new KafkaAccess(LOOPBACK + ":" + port);
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private static ServerSocket reserve(int port) throws IOException {
        ServerSocket socket = new ServerSocket();
        try {
            socket.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port));
            return socket;
        } catch (BindException e) {
            socket.close();
            throw new IOException(
                    "Kafka cannot listen on port " + port + ": " + e.getMessage() + ". Choose another --kafka-port", e);
        }
    }

    private static void format(String folder) throws Exception {
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                .setNodeId(1)
                .setClusterId(Uuid.randomUuid().toString())
                .setControllerListenerName("CONTROLLER")
                .setMetadataLogDirectory(folder)
                .addDirectory(folder)
                .run();
    }
}
