package dev.shortrace.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.broker.EmbeddedBroker;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.TopicAdmin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every command, and the agent, against a broker that requires SASL over TLS. */
class SecureKafkaIT {
    private static final String SECRET = "correcthorse";
    private static final String AGENT_TOPIC = "agent.events";
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";
    private static final String CREDENTIALS = "username=\"shortrace\" password=\"" + SECRET + "\"";

    @TempDir
    static Path folder;

    private static EmbeddedBroker broker;
    private static Path trace;
    private static Shortrace.Result analyzed;

    @BeforeAll
    static void start() throws Exception {
        Path keytool = Path.of(System.getProperty("java.home"), "bin", "keytool");
        String arguments = "-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -keystore keys.p12 -storepass ";
        ProcessBuilder keys = new ProcessBuilder((arguments + SECRET).split(" ")).directory(folder.toFile());
        keys.command().add(0, keytool.toString());
        assertThat(Shortrace.finish(keys).status()).isZero();
        broker = EmbeddedBroker.start(
                folder.resolve("kafka"),
                0,
                Map.of(
                        "listener.security.protocol.map",
                        "CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT",
                        "sasl.enabled.mechanisms",
                        "PLAIN",
                        "sasl.mechanism.inter.broker.protocol",
                        "PLAIN",
                        "listener.name.client.plain.sasl.jaas.config",
                        LOGIN + CREDENTIALS + " user_shortrace=\"" + SECRET + "\";",
                        "ssl.keystore.location",
                        folder.resolve("keys.p12").toString(),
                        "ssl.keystore.password",
                        SECRET,
                        "ssl.truststore.location",
                        folder.resolve("keys.p12").toString(),
                        "ssl.truststore.password",
                        SECRET));
        trace = RacyTraces.write(folder.resolve("a.std"), 20_000, 1);
        analyzed = Shortrace.run("analyze", trace);
        assertThat(analyzed.status()).isEqualTo(66);
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    @Test
    void publishServeAndReportsLogInAndLogNoSecret() throws Exception {
        Path config = write("kafka.", CREDENTIALS);
        Files.writeString(config, Files.readString(config) + "\nport=0\nbootstrap-servers=" + broker.access());
        ProcessBuilder serve = Shortrace.command("serve", "--config", config);
        serve.environment().put("SHORTRACE_LOG", "debug");
        serve.environment().put("JAVA_OPTS", "-Djava.io.tmpdir=" + folder);

        assertThat(run("publish", CREDENTIALS, trace)).isEqualTo(new Shortrace.Result(0, "", ""));
        try (Server server = new Server(serve, folder)) {
            assertThat(run("reports", CREDENTIALS, "--trace=" + trace)).isEqualTo(analyzed);
            String log = server.output();
            assertThat(log.lines()).anyMatch(line -> line.contains("sasl.jaas.config = [hidden]"));
            assertThat(log.lines().filter(line -> line.contains(SECRET))).isEmpty();
        }
    }

    @Test
    void replayUsesTopicsOfItsOwnAndDeletesThem() throws Exception {
        assertThat(run("replay", CREDENTIALS, trace)).isEqualTo(analyzed);

        try (Admin admin = new KafkaAccess(broker.access().bootstrapServers(), client(CREDENTIALS)).admin()) {
            assertThat(admin.listTopics().names().get()).noneMatch(topic -> topic.contains("replay"));
        }
    }

    @Test
    void badCredentialsAreNamedAndNotQuoted() throws Exception {
        Shortrace.Result wrong = run("publish", "username=\"shortrace\" password=\"not" + SECRET + "\"", trace);
        Shortrace.Result malformed = run("publish", "username=\"shortrace\" password=a " + SECRET, trace);

        assertThat(wrong.err())
                .contains("Authentication failed")
                .doesNotContain(SECRET)
                .hasLineCount(1);
        assertThat(malformed.err()).contains("sasl.jaas.config is malformed").doesNotContain(SECRET);
        assertThat(wrong.status()).isEqualTo(malformed.status()).isEqualTo(1);
    }

    @Test
    void theAgentLogsInAndQuotesNoSecret() throws Exception {
        KafkaAccess access = new KafkaAccess(broker.access().bootstrapServers(), client(CREDENTIALS));
        TopicPartition partition = new TopicPartition(AGENT_TOPIC, 0);
        try (TopicAdmin admin = new TopicAdmin(access);
                KafkaConsumer<byte[], byte[]> consumer = access.consumer(Map.of())) {
            admin.ensure(AGENT_TOPIC, 1, Map.of());

            Shortrace.Result right = record(CREDENTIALS, true);
            Shortrace.Result malformed = record("username=\"shortrace\" password=a " + SECRET, false);

            assertThat(right.err()).contains("publishing trace").hasLineCount(1);
            assertThat(consumer.endOffsets(List.of(partition)).get(partition)).isGreaterThan(1);
            assertThat(malformed.err())
                    .contains("sasl.jaas.config is malformed")
                    .doesNotContain(SECRET);
            assertThat(right.status()).isEqualTo(malformed.status()).isZero();
        }
    }

    private static Shortrace.Result record(String credentials, boolean lossless) throws Exception {
        return AgentIT.record("bootstrap-servers=" + broker.access() + ",events-topic=" + AGENT_TOPIC + ",lossless="
                + lossless + ",kafka-config=" + write("", credentials));
    }

    private static Shortrace.Result run(String command, String credentials, Object argument) throws Exception {
        return Shortrace.run(
                command, "--bootstrap-servers", broker.access(), "--kafka-config", write("", credentials), argument);
    }

    private static Map<String, String> client(String credentials) {
        return Map.of(
                "security.protocol",
                "SASL_SSL",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                LOGIN + credentials + ";",
                "ssl.truststore.location",
                folder.resolve("keys.p12").toString(),
                "ssl.truststore.password",
                SECRET);
    }

    private static Path write(String prefix, String credentials) throws IOException {
        String lines = client(credentials).entrySet().stream()
                .map(entry -> prefix + entry.getKey() + "=" + entry.getValue())
                .collect(Collectors.joining("\n"));
        return Files.writeString(Files.createTempFile(folder, "client", ".properties"), lines);
    }
}
