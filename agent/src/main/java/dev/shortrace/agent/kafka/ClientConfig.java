package dev.shortrace.agent.kafka;

import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.KafkaException;

/**
 * Turns the user's Kafka properties into those of the agent's own clients. The file may be the one that the service
 * uses for its clients, so whatever would make the agent act as one of those is left out.
 */
public final class ClientConfig {
    /** Put together so that the build does not relocate it. */
    private static final String ORIGINAL_PACKAGE = String.join(".", "org", "apache", "kafka");

    private static final String RELOCATED_PACKAGE =
            KafkaException.class.getPackageName().replaceFirst("\\.common$", "");

    private ClientConfig() {}

    /**
     * The properties of a producer that neither doubles nor reorders a batch, and never gives one up.
     *
     * @throws KafkaException if a property would change the JVM for the service too
     */
    public static Properties producer(Properties user) {
        Properties config = common(user);
        config.putIfAbsent("buffer.memory", 8 << 20);
        config.putAll(Map.of(
                "enable.idempotence",
                true,
                "acks",
                "all",
                "partitioner.ignore.keys",
                false,
                "delivery.timeout.ms",
                Integer.MAX_VALUE,
                "max.block.ms",
                5000));
        // The other codecs need native libraries, which cannot be relocated.
        if (!"gzip".equals(config.get("compression.type"))) {
            config.put("compression.type", "none");
        }
        return config;
    }

    /**
     * The properties of a consumer of committed records that is in no group, has no thread and fetches little.
     *
     * @throws KafkaException if a property would change the JVM for the service too
     */
    public static Properties consumer(Properties user) {
        Properties config = common(user);
        config.putAll(Map.of(
                "group.protocol",
                "classic",
                "isolation.level",
                "read_committed",
                "enable.auto.commit",
                false,
                "auto.offset.reset",
                "earliest",
                "allow.auto.create.topics",
                false,
                "fetch.max.bytes",
                1 << 20,
                "max.partition.fetch.bytes",
                256 << 10));
        return config;
    }

    private static Properties common(Properties user) {
        refuseSharedSettings(user);
        Properties config = new Properties();
        config.put("client.id", "shortrace-agent");
        config.put("metric.reporters", "");
        for (String name : user.stringPropertyNames()) {
            // Login modules and callback handlers are named by class.
            config.put(name, user.getProperty(name).replace(ORIGINAL_PACKAGE + ".", RELOCATED_PACKAGE + "."));
        }
        config.keySet()
                .removeIf(name ->
                        name.equals("transactional.id") || name.toString().startsWith("group."));
        config.put("enable.metrics.push", false);
        return config;
    }

    private static void refuseSharedSettings(Properties user) {
        if (!user.getProperty("security.providers", "").isBlank()) {
            throw new KafkaException("security.providers would register providers for the whole JVM."
                    + " Remove it from the agent's kafka-config");
        }
        boolean sasl = user.getProperty("security.protocol", "")
                .toUpperCase(Locale.ROOT)
                .contains("SASL");
        // The JVM reads its JAAS file once, so a service that names the file in its main method would be too late.
        // The file's login modules are the service's too, and of those the agent can load only the JDK's.
        boolean kerberosFile =
                user.getProperty("sasl.mechanism", "GSSAPI").strip().equals("GSSAPI")
                        && System.getProperty("java.security.auth.login.config") != null;
        if (sasl && !user.containsKey("sasl.jaas.config") && !kerberosFile) {
            throw new KafkaException("the agent does not use the service's JAAS configuration."
                    + " Set sasl.jaas.config in the agent's kafka-config");
        }
    }
}
