package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest {
    @Test
    void withNoOptionsEverythingGoesToAFileNamedByTheProcess() throws Exception {
        Options options = Options.parse("");

        assertThat(options.file())
                .hasToString("shortrace-" + ProcessHandle.current().pid() + ".srb");
        assertThat(options.lossless()).isTrue();
        assertThat(options.share()).isEqualTo(1);
    }

    @Test
    void commasSeparateBothOptionsAndLists() throws Exception {
        Options options = Options.parse(
                "include=com.a,com.b.*,bootstrap-servers=one:1,two:2,include=org.c:org.d,burst=0.5%,burst-length=2s");

        assertThat(options.include()).containsExactly("com.a", "com.b.*", "org.c", "org.d");
        assertThat(options.kafka()).containsEntry("bootstrap.servers", "one:1,two:2");
        assertThat(options.file()).isNull();
        assertThat(options.lossless()).isFalse();
        assertThat(options.share()).isEqualTo(0.005);
        assertThat(options.burstLength()).isEqualTo(Duration.ofSeconds(2));
    }

    @Test
    void theKafkaFileMayNameTheServers(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("kafka.properties"), "bootstrap.servers=one:1\nlinger.ms=7\n");

        assertThat(Options.parse("kafka-config=" + file).kafka())
                .containsEntry("bootstrap.servers", "one:1")
                .containsEntry("linger.ms", "7");
    }

    @Test
    void kafkaPropertiesMayBeInUtf16WithCarriageReturns(@TempDir Path scratch) throws Exception {
        Path file = Files.writeString(
                scratch.resolve("kafka.properties"), "bootstrap.servers=one:1\rlinger.ms=7\r", StandardCharsets.UTF_16);

        assertThat(Options.parse("kafka-config=" + file).kafka())
                .containsOnlyKeys("bootstrap.servers", "linger.ms")
                .containsEntry("linger.ms", "7");
    }

    @Test
    void theFileMayBeNamedByProcessAndTime() throws Exception {
        assertThat(String.valueOf(Options.parse("file=%p-%t.srb").file()))
                .matches(ProcessHandle.current().pid() + "-\\d{13}\\.srb");
    }

    @Test
    void ownMayBeRepeated() throws Exception {
        assertThat(Options.parse("own=com.acme,own=org.acme").own()).containsExactly("com.acme", "org.acme");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "colour=red | unknown option 'colour=red'",
                "lossless | unknown option 'lossless'",
                "burst=0% | burst=0%: expected a share",
                "burst=101% | burst=101%: expected a share",
                "burst-length=5 | burst-length=5: expected a time",
                "service=a/b | service=a/b: expected a name",
                "include= | include=: expected packages",
                "stacks=-1 | stacks=-1: expected a number",
                "bootstrap-servers=host | expected a list of host:port",
                "file=a,bootstrap-servers=h:1 | not both",
                "events-topic=t | Kafka needs bootstrap-servers",
                "kafka-config=no-such-file | cannot read kafka-config=no-such-file"
            })
    void badOptionsAreNamed(String text, String message) {
        assertThatThrownBy(() -> Options.parse(text))
                .isInstanceOf(Options.BadOptionException.class)
                .hasMessageContaining(message);
    }
}
