package dev.shortrace.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.broker.EmbeddedBroker;
import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.connectors.wire.RecordDecoder;
import dev.shortrace.detectors.Settings;
import dev.shortrace.dist.Shortrace.Result;
import dev.shortrace.events.EventBatch;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Phaser;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The packaged agent, and the commands that use it. */
class AgentIT {
    private static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
    private static final Path AGENT = Shortrace.HOME.resolve("shortrace-agent.jar");
    private static final String QUICK = "-XX:TieredStopAtLevel=1";

    @TempDir
    Path folder;

    @Test
    void theDemoPrintsThreeRacesOfWhichOneWasHidden() throws Exception {
        Result demo = Shortrace.run("demo");

        assertThat(demo.status()).as(demo.err()).isZero();
        assertThat(demo.lines())
                .filteredOn(line -> line.startsWith("Data race on "))
                .map(line -> line.replaceAll(".*\\.|@.*", ""))
                .containsExactly("visits", "priceCache (HashMap)", "discountPercent");
        assertThat(demo.out()).containsOnlyOnce("Why this run hid it").contains("TicketShop.checkOut(TicketShop.java:");
    }

    @Test
    void runExitsWith66OnARaceWhateverTheProgramsStatus() throws Exception {
        Result run =
                Shortrace.run("run", "--format", "jsonl", "--", JAVA, QUICK, "-cp", classes(), program(), "race", 3);

        assertThat(run.status()).as(run.err()).isEqualTo(66);
        assertThat(run.lines()).hasSize(3).first().isEqualTo("ran");
        assertThat(run.lines().get(1)).contains("\"trace\":\"run/", "AgentIT$Program.shared");
    }

    @Test
    void runPassesOnTheStatusOfAProgramThatAScriptStarts() throws Exception {
        Result run = Shortrace.run("run", "--", "env", JAVA, QUICK, "-cp", classes(), program(), "safe", 3);

        assertThat(run.status()).as(run.err()).isEqualTo(3);
        assertThat(run.out()).startsWith("ran").contains("Summary of run/").doesNotContain("Data race");
    }

    @Test
    @Timeout(180)
    void runPrintsARaceWhileTheServiceRunsAndExitsWith66WhenStopped() throws Exception {
        Process run = Shortrace.command("run", "--", JAVA, QUICK, "-cp", classes(), program(), "race", "forever")
                .start();
        try (BufferedReader out = run.inputReader()) {
            assertThat(out.lines().anyMatch(line -> line.startsWith("Data race on ")))
                    .isTrue();
            assertThat(run.isAlive()).isTrue();
            run.toHandle().destroy();

            assertThat(out.lines()).anyMatch(line -> line.startsWith("Summary of run/AgentIT$Program-"));
            assertThat(run.waitFor()).isEqualTo(66);
        } finally {
            run.descendants().forEach(ProcessHandle::destroyForcibly);
            run.destroyForcibly();
        }
    }

    @Test
    @Timeout(180)
    void runPrintsADeadlockWhileTheProgramHangsAndWarnsOfAMisspeltInclude() throws Exception {
        Process run = Shortrace.command(
                        "run",
                        "--include",
                        "dev.shortrace.dits",
                        "--",
                        JAVA,
                        QUICK,
                        "-cp",
                        classes(),
                        Hang.class.getName())
                .start();
        try (BufferedReader out = run.inputReader()) {
            assertThat(out.lines().takeWhile(line -> !line.contains("What happened")))
                    .anyMatch(line -> line.startsWith("Deadlock on "))
                    .filteredOn(line -> line.contains(" at " + Hang.class.getName() + ".nest(AgentIT.java:"))
                    .hasSize(2);
            assertThat(run.isAlive()).isTrue();
            run.toHandle().destroy();

            assertThat(out.lines().collect(Collectors.joining(" ")).replaceAll(" +", " "))
                    .contains("'dev.shortrace.dits' matched no class", "nearest package is 'dev.shortrace.dist'");
        } finally {
            run.descendants().forEach(ProcessHandle::destroyForcibly);
            run.destroyForcibly();
        }
    }

    @Test
    void runWatchesEveryJvmOfAScriptButNoBuildToolAndKeepsTheirTraces() throws Exception {
        Path temporary = Files.createDirectory(folder.resolve("my tmp"));
        String java = JAVA + " " + QUICK + " -cp " + classes() + " '" + program() + "' ";
        String script = JAVA + "c -version >&2; ls \"$TMPDIR\"; " + java + "race 0 & " + java + "safe 0; wait";
        ProcessBuilder command = Shortrace.command(
                "run",
                "--keep-traces",
                folder.resolve("kept"),
                "--output",
                folder.resolve("report"),
                "--",
                "sh",
                "-c",
                script);
        command.environment().put("TMPDIR", temporary.toString());

        Result run = Shortrace.finish(command);

        assertThat(run.status()).as(run.err()).isEqualTo(66);
        assertThat(run.lines()).hasSize(3).first().asString().startsWith("shortrace-");
        assertThat(temporary).isEmptyDirectory();
        assertThat(run.err()).containsSubsequence("shortrace: Data race on", "shortrace: found 1 race");
        assertThat(Files.readAllLines(folder.resolve("report")))
                .filteredOn(line -> line.startsWith("Summary of"))
                .hasSize(2)
                .allMatch(line -> line.startsWith("Summary of run/AgentIT$Program-"));
        Result again = Shortrace.run("analyze", folder.resolve("kept").toFile().listFiles()[0]);
        assertThat(again.status()).as(again.err()).isEqualTo(66);
        assertThat(again.lines())
                .filteredOn(line -> line.startsWith("Summary of"))
                .hasSize(2);
    }

    @Test
    void runSaysWhenThereWasNothingToWatch() throws Exception {
        Result noJvm = Shortrace.run("run", "--", "true");
        Result missing = Shortrace.run("run", "--", folder.resolve("missing"));

        assertThat(noJvm.status()).isEqualTo(2);
        assertThat(noJvm.err()).contains("ran no JVM");
        assertThat(missing.status()).isEqualTo(2);
        assertThat(missing.err()).contains("missing");
    }

    @Test
    void theJarHoldsNoClassThatAServiceCouldAlsoHave() throws IOException {
        try (JarFile jar = new JarFile(AGENT.toFile())) {
            assertThat(jar.stream().map(JarEntry::getName).filter(name -> !name.endsWith("/")))
                    .isNotEmpty()
                    .allMatch(name -> name.matches("dev/shortrace/agent/.*|java/lang/Shortrace.*|META-INF/[^/]*"));
        }
    }

    @Test
    @Timeout(300)
    void theAgentPublishesToKafka() throws Exception {
        String topic = Topics.DEFAULT.events();
        Path config = Files.writeString(folder.resolve("kafka.properties"), "compression.type=gzip\n");
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of());
                TopicAdmin admin = new TopicAdmin(broker.access());
                KafkaConsumer<byte[], byte[]> consumer = broker.access().consumer(Map.of())) {
            admin.ensure(topic, 1, Map.of());

            Result service = record("service=shop,lossless=true,kafka-config=" + config + ",bootstrap-servers="
                    + broker.access().bootstrapServers());

            assertThat(service.status()).as(service.err()).isZero();
            consumer.assign(List.of(new TopicPartition(topic, 0)));
            consumer.seekToBeginning(consumer.assignment());
            TraceAnalysis analysis = new TraceAnalysis("shop", Settings.DEFAULT);
            List<Report> reports = new ArrayList<>();
            EventBatch batch = new EventBatch();
            while (!batch.last()) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
                    String trace = new String(record.key(), StandardCharsets.UTF_8);
                    assertThat(service.err().lines())
                            .containsExactly("shortrace agent: publishing trace " + trace + " to " + topic);
                    assertThat(trace).startsWith("shop/");
                    new RecordDecoder().decode(record.value(), batch);
                    analysis.accept(batch, reports::add);
                }
            }
            assertThat(reports).singleElement().isInstanceOf(Report.Found.class);
        }
    }

    /** Runs a racy program that has the real Kafka client and SLF4J on its class path, as a service may. */
    static Result record(String options) throws IOException, InterruptedException {
        String flag = "-javaagent:" + AGENT + "=" + options;
        String classPath = System.getProperty("java.class.path");
        return Shortrace.finish(
                new ProcessBuilder(JAVA.toString(), QUICK, flag, "-cp", classPath, program(), "race", "0"));
    }

    private static String program() {
        return Program.class.getName();
    }

    private static String classes() {
        return Program.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    }

    static final class Hang {
        private static final Phaser BOTH_HOLD = new Phaser(2);

        private Hang() {}

        public static void main(String[] args) {
            Object a = new Object();
            Object b = new Object();
            new Thread(() -> nest(a, b)).start();
            nest(b, a);
        }

        private static void nest(Object outer, Object inner) {
            synchronized (outer) {
                BOTH_HOLD.arriveAndAwaitAdvance();
                synchronized (inner) {
                    System.out.println("got both");
                }
            }
        }
    }

    /** Arguments: {@code race} or {@code safe}, then the exit status or {@code forever}. */
    static final class Program {
        private static int shared;

        private Program() {}

        public static void main(String[] args) throws InterruptedException {
            boolean race = args[0].equals("race");
            Thread other = new Thread(() -> shared = 1);
            other.start();
            if (race) {
                shared = 2;
            }
            other.join();
            System.out.println("ran");
            if (args[1].equals("forever")) {
                Thread.currentThread().join();
            }
            System.exit(Integer.parseInt(args[1]));
        }
    }
}
