package dev.shortrace.connectors.kafka;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Checks a cluster and manages topics on it. Each failure is an {@link IOException} of one line for the user. */
public final class TopicAdmin implements AutoCloseable {
    /** The partitions of an events topic that is created because it is missing. */
    public static final int EVENT_PARTITIONS = 8;

    private static final int CONNECT_MILLIS = 8_000;
    private static final int SETTLE_ATTEMPTS = 600;

    private final KafkaAccess kafka;
    private final Admin admin;

    /** Connects on first use. */
    public TopicAdmin(KafkaAccess kafka) throws IOException {
        this.kafka = kafka;
        try {
            admin = kafka.admin();
        } catch (KafkaException e) {
            throw kafka.failure("connect to", e);
        }
    }

    /** The cluster's id. This fails in seconds if the cluster is unreachable or refuses the credentials. */
    public String connect() throws IOException {
        DescribeClusterOptions options = new DescribeClusterOptions().timeoutMs(CONNECT_MILLIS);
        return await("connect to", admin.describeCluster(options).clusterId());
    }

    /** Creates the topic if it is missing, with the cluster's replication factor, and refuses one that is compacted. */
    public void ensure(String topic, int partitions, Map<String, String> configs) throws IOException {
        if (exists(topic)) {
            refuseCompaction(topic);
            return;
        }
        NewTopic request = new NewTopic(topic, Optional.of(partitions), Optional.empty()).configs(configs);
        succeeds(
                "create topic " + topic + " in",
                admin.createTopics(List.of(request)).all(),
                TopicExistsException.class);
        for (int attempt = 0; attempt < SETTLE_ATTEMPTS && !exists(topic); attempt++) {
            try {
                Thread.sleep(50);
            } catch (InterruptedException e) {
                throw interrupted();
            }
        }
    }

    /** Does so for the three topics of a job. */
    public void ensureAll(Topics topics) throws IOException {
        ensureEvents(topics.events());
        ensureOutput(topics.reports());
        ensureOutput(topics.deadLetters());
    }

    public void ensureEvents(String topic) throws IOException {
        ensure(topic, EVENT_PARTITIONS, Map.of("cleanup.policy", "delete"));
    }

    /** For reports and dead letters. One partition keeps them in the order they were found. */
    public void ensureOutput(String topic) throws IOException {
        String largest = Integer.toString(KafkaAccess.MAX_MESSAGE_BYTES);
        ensure(topic, 1, Map.of("cleanup.policy", "delete", "max.message.bytes", largest));
    }

    public void delete(Collection<String> topics) throws IOException {
        succeeds(
                "delete topics " + topics + " in",
                admin.deleteTopics(topics).all(),
                UnknownTopicOrPartitionException.class);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private boolean exists(String topic) throws IOException {
        return succeeds(
                "find topic " + topic + " in",
                admin.describeTopics(List.of(topic)).allTopicNames(),
                UnknownTopicOrPartitionException.class);
    }

    private void refuseCompaction(String topic) throws IOException {
        String action = "read the settings of topic " + topic + " in";
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        KafkaFuture<ConfigEntry> policy = admin.describeConfigs(List.of(resource))
                .all()
                .thenApply(configs -> configs.values().iterator().next().get("cleanup.policy"));
        if (succeeds(action, policy, AuthorizationException.class)
                && await(action, policy).value().contains("compact")) {
            throw new IOException("topic " + topic + " is compacted, which keeps only the last record of each trace."
                    + " Set its cleanup.policy to delete");
        }
    }

    private boolean succeeds(String action, KafkaFuture<?> future, Class<? extends KafkaException> tolerated)
            throws IOException {
        try {
            future.get();
            return true;
        } catch (ExecutionException e) {
            if (tolerated.isInstance(e.getCause())) {
                return false;
            }
            throw kafka.failure(action, e);
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    private <T> T await(String action, KafkaFuture<T> future) throws IOException {
        try {
            return future.get();
        } catch (ExecutionException e) {
            throw kafka.failure(action, e);
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    private static InterruptedIOException interrupted() {
        Thread.currentThread().interrupt();
        return new InterruptedIOException("interrupted while waiting for Kafka");
    }
}
