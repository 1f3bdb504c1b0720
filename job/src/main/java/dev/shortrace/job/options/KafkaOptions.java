package dev.shortrace.job.options;

import dev.shortrace.connectors.kafka.KafkaAccess;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Which Kafka cluster to use. Client properties come only from files, since Flink logs a job's arguments. */
public final class KafkaOptions {
    @Option(names = "--bootstrap-servers", paramLabel = "HOST:PORT", description = "Kafka brokers, joined by commas.")
    private @Nullable String bootstrapServers;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "Kafka client properties, such as those for TLS and SASL.")
    private @Nullable Path propertiesFile;

    @Spec
    private CommandSpec command;

    private final Map<String, String> inherited = new HashMap<>();

    /** Properties that {@code --kafka-config} adds to and overrides. */
    void inherit(Map<String, String> properties) {
        inherited.putAll(properties);
    }

    /** The cluster that the user named, if any. */
    public @Nullable KafkaAccess named() {
        Map<String, String> properties = new HashMap<>(inherited);
        if (propertiesFile != null) {
            properties.putAll(PropertiesFile.read(command, "--kafka-config", propertiesFile));
        }
        String fromFile = properties.remove("bootstrap.servers");
        String servers = bootstrapServers != null ? bootstrapServers : fromFile;
        if (servers == null) {
            if (properties.isEmpty()) {
                return null;
            }
            throw new ParameterException(command.commandLine(), "Kafka properties need --bootstrap-servers");
        }
        for (String server : servers.split(",", -1)) {
            if (!server.strip().matches("[^@\\s]+:\\d{1,5}")) {
                throw new ParameterException(
                        command.commandLine(), "--bootstrap-servers takes HOST:PORT, or several joined by commas");
            }
        }
        return new KafkaAccess(servers, properties);
    }

    public KafkaAccess required() {
        KafkaAccess kafka = named();
        if (kafka == null) {
            throw new ParameterException(command.commandLine(), "Missing required option: '--bootstrap-servers'");
        }
        return kafka;
    }
}
