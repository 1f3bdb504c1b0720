package dev.shortrace.benchmarks.chaos;

import dev.shortrace.connectors.kafka.KafkaAccess;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.Uuid;

/** Three brokers that are also the controllers. Every topic has three replicas, and needs two of them in sync. */
final class KafkaCluster implements AutoCloseable {
    private static final int BROKERS = 3;

    private static final Map<String, String> SETTINGS = Map.ofEntries(
            Map.entry("process.roles", "broker,controller"),
            Map.entry("controller.listener.names", "CONTROLLER"),
            Map.entry("auto.create.topics.enable", "false"),
            Map.entry("default.replication.factor", "3"),
            Map.entry("min.insync.replicas", "2"),
            Map.entry("offsets.topic.num.partitions", "3"),
            Map.entry("transaction.state.log.num.partitions", "3"),
            // A broker that has come back leads partitions again before long, so that its next fault matters too.
            Map.entry("leader.imbalance.check.interval.seconds", "10"),
            Map.entry("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20)));

    private final List<Node> brokers = new ArrayList<>();
    private final KafkaAccess access;
    private final Admin admin;

    KafkaCluster(Jvms jvms) throws IOException, InterruptedException {
        List<String> clients = new ArrayList<>();
        List<String> voters = new ArrayList<>();
        for (int id = 0; id < BROKERS; id++) {
            clients.add(Jvms.LOOPBACK + ":" + jvms.freePort());
            voters.add(id + "@" + Jvms.LOOPBACK + ":" + jvms.freePort());
        }
        String cluster = Uuid.randomUuid().toString();
        for (int id = 0; id < BROKERS; id++) {
            String name = "broker-" + id;
            Map<String, String> settings = new HashMap<>(SETTINGS);
            settings.put("node.id", Integer.toString(id));
            settings.put("log.dirs", jvms.file(name).toString());
            settings.put(
                    "listeners",
                    "PLAINTEXT://" + clients.get(id) + ",CONTROLLER://"
                            + voters.get(id).substring(2));
            settings.put("controller.quorum.voters", String.join(",", voters));
            String config = jvms.write(name + ".properties", settings, "=").toString();
            jvms.run(
                    Jvms.Libraries.KAFKA,
                    List.of("kafka.tools.StorageTool", "format", "--config", config, "--cluster-id", cluster));
            brokers.add(jvms.start(name, Jvms.Libraries.KAFKA, List.of("-Xmx512m", "kafka.Kafka", config)));
        }
        access = new KafkaAccess(String.join(",", clients));
        admin = access.admin();
    }

    KafkaAccess access() {
        return access;
    }

    List<Node> brokers() {
        return brokers;
    }

    /** Whether all brokers serve, and every replica of every partition is in sync. */
    boolean isWhole() throws Exception {
        Set<String> topics = admin.listTopics(new ListTopicsOptions().listInternal(true))
                .names()
                .get();
        return admin.describeCluster().nodes().get().size() == BROKERS
                && admin.describeTopics(topics).allTopicNames().get().values().stream()
                        .flatMap(topic -> topic.partitions().stream())
                        .allMatch(partition -> partition.isr().size() == BROKERS);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
