package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortrace.agent.sink.KafkaSink;
import dev.shortrace.connectors.kafka.TopicAdmin;
import example.programs.KafkaService;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jose4j.jwt.JwtClaims;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.Logger;
import org.slf4j.impl.StaticLoggerBinder;

/** The agent's Kafka client, beside the service's own and against a real broker. */
@Timeout(600)
@ExtendWith(SaslBroker.Shared.class)
class KafkaClientIT {
    private static final List<String> UNHARMED = List.of("OwnLogManager", "[]", "1 broker");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"PLAIN", "SCRAM-SHA-512", "OAUTHBEARER"})
    void theAgentLogsInFirstAndLeavesTheJvmAsItWas(String mechanism, SaslBroker broker) throws Exception {
        Map<String, String> properties = broker.client(mechanism);
        properties.put("transactional.id", "of-the-service");
        try (TopicAdmin admin = new TopicAdmin(broker.access());
                Consumer<byte[], byte[]> consumer = broker.access().consumer(Map.of())) {
            admin.ensure(mechanism, 1, Map.of());

            Jvm.Result result = runService(broker, mechanism, properties, properties);

            assertThat(result.err()).contains("publishing trace").hasLineCount(1);
            assertThat(result.out().lines()).isEqualTo(UNHARMED);
            assertThat(consumer.endOffsets(List.of(new TopicPartition(mechanism, 0)))
                            .values())
                    .singleElement()
                    .matches(end -> end > 1);
        }
    }

    @Test
    void aWrongPasswordEndsTheRecordingAndTheProgramStarts(SaslBroker broker) throws Exception {
        Map<String, String> wrong = broker.client("PLAIN");
        wrong.compute("sasl.jaas.config", (name, login) -> login.replace("password=\"", "password=\"not"));

        Jvm.Result result = runService(broker, "any", wrong, broker.client("PLAIN"));

        assertThat(result.err())
                .contains("recording has stopped, and the program carries on", "Authentication failed")
                .doesNotContain(SaslBroker.PASSWORD)
                .hasLineCount(2);
        assertThat(result.out().lines()).isEqualTo(UNHARMED);
    }

    @ParameterizedTest
    @CsvSource({
        "linger.ms, soon, Invalid value soon for configuration linger.ms",
        "sasl.mechanism, SCRAM-SHA-256, SCRAM-SHA-256",
        "interceptor.classes, com.acme.OfTheService, com.acme.OfTheService",
        "security.providers, com.acme.Provider, security.providers would register providers for the whole JVM",
        "sasl.jaas.config, , Set sasl.jaas.config"
    })
    void aSettingThatWaitingCannotMendIsRefusedByName(String name, String value, String message, SaslBroker broker) {
        Map<String, String> properties = broker.client("SCRAM-SHA-512");
        properties.compute(name, (key, old) -> value);

        assertThatThrownBy(new KafkaSink(properties(properties), "any", "shop/1", false)::open)
                .isInstanceOf(IOException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aProgramWaitsOnlySoLongForWhatLooksLikeAnOutage(SaslBroker broker) {
        Map<String, String> properties = broker.client("PLAIN");
        properties.put("max.block.ms", "100");

        assertThatThrownBy(new KafkaSink(properties(properties), "missing", "shop/1", true)::open)
                .hasMessageContaining("no answer about topic missing within max.block.ms");
    }

    private Jvm.Result runService(
            SaslBroker broker, String topic, Map<String, String> forAgent, Map<String, String> forService)
            throws Exception {
        Jvm jvm = Jvm.current(folder).flags("-D" + SaslBroker.ALLOWED_URLS + "=" + broker.tokenUrl());
        List.of(
                        Admin.class,
                        Logger.class,
                        StaticLoggerBinder.class,
                        ObjectMapper.class,
                        JsonFactory.class,
                        JsonProperty.class,
                        JwtClaims.class)
                .forEach(library -> jvm.classPath(Jvm.locationOf(library)));
        return jvm.options("include=example,lossless=true,bootstrap-servers=" + broker.access() + ",events-topic="
                        + topic + ",kafka-config=" + write(forAgent))
                .run(KafkaService.class, write(forService).toString());
    }

    private Path write(Map<String, String> entries) throws IOException {
        Path file = Files.createTempFile(folder, "kafka", ".properties");
        try (Writer out = Files.newBufferedWriter(file)) {
            properties(entries).store(out, null);
        }
        return file;
    }

    private static Properties properties(Map<String, String> entries) {
        Properties properties = new Properties();
        properties.putAll(entries);
        return properties;
    }
}
