package dev.shortrace.job.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.detectors.Suppressions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParameterException;

class JobOptionsTest {
    @TempDir
    Path folder;

    @Command
    static final class Host {
        @Mixin
        JobOptions options;
    }

    @Test
    void aFlagWinsOverTheFile() throws IOException {
        JobOptions options = parse("""
                window = 30K
                every-event = true
                idle-timeout = 2h
                reports-topic = from-file
                parallelism = 4
                kafka.bootstrap.servers = kafka:9092
                kafka.ssl.key.password = hunter2
                flink.rest.bind-port = 8081
                """, "--window=3000", "--parallelism=2");
        JobSpec spec = spec(options);

        assertThat(spec.settings().window()).isEqualTo(3000);
        assertThat(spec.settings().everyEvent()).isTrue();
        assertThat(spec.idleTimeout()).isEqualTo(Duration.ofHours(2));
        assertThat(spec.topics().reports()).isEqualTo("from-file");
        assertThat(spec.kafka().properties()).isEqualTo(Map.of("ssl.key.password", "hunter2"));
        assertThat(spec.toString()).contains("kafka:9092").doesNotContain("hunter2");
        assertThat(options.flinkSettings()).isEqualTo(Map.of("rest.bind-port", "8081", "parallelism.default", "2"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "windwo=3                          | unknown setting 'windwo'",
                "Hunter2\";                        | not shown",
                "window=1                          | is no window",
                "idle-timeout=600                  | is no time",
                "idle-timeout=soon                 | is no time",
                "checkpoint-interval=0             | without checkpoints",
                "parallelism=0                     | from 1 to 720",
                "name=a b                          | --name takes",
                "reports-topic=shortrace.events    | must differ",
                "events-topic=a/b                  | is no topic name",
                "bootstrap-servers=kafka           | HOST:PORT",
                "bootstrap-servers=me:Hunter2@k:92 | HOST:PORT",
                "x=\\u12                           | four hex digits"
            })
    void aBadSettingIsNamedBeforeAnythingStarts(String line, String message) {
        assertThatThrownBy(() -> {
                    JobOptions options = parse("bootstrap-servers=kafka:9092\n" + line);
                    spec(options);
                    options.flinkSettings();
                })
                .isInstanceOf(ParameterException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("Hunter2");
    }

    private JobOptions parse(String file, String... flags) throws IOException {
        Path config = Files.writeString(folder.resolve("job.properties"), file);
        Host host = new Host();
        String[] args = new String[flags.length + 1];
        System.arraycopy(flags, 0, args, 0, flags.length);
        args[flags.length] = "--config=" + config;
        new CommandLine(host).parseArgs(args);
        return host.options;
    }

    private static JobSpec spec(JobOptions options) {
        return options.job(Suppressions.NONE).apply(options.kafka().required());
    }
}
