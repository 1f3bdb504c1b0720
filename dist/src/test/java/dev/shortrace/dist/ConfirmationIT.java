package dev.shortrace.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.Topics;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Suspect;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Two instances of a service and {@code serve}: what one suspects, the other proves. */
@Timeout(600)
class ConfirmationIT {
    @TempDir
    Path folder;

    private KafkaAccess kafka;

    @Test
    void suspectsFromBeforeAndAfterAKillOfServeAreProvedByAnotherInstance() throws Exception {
        int port = Server.freePort();
        kafka = new KafkaAccess("127.0.0.1:" + port);
        ProcessBuilder serve =
                Shortrace.command("serve", "--data-dir", folder.resolve("data"), "--port", 0, "--kafka-port", port);
        Path log = folder.resolve("prover.log");
        Server server = new Server(serve, folder);
        Process prover = instance("confirm=true,confirm-hold=10s,confirm-budget=600s", "prove")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try (CommittedReports reports = new CommittedReports(kafka, Topics.DEFAULT.reports())) {
            suspect("early");
            reports.await(1, Report.Finished.class);

            server.close();
            server = new Server(serve, folder);
            try (OutputStream go = prover.getOutputStream()) {
                go.write('\n');
            }
            suspect("late");

            List<Report> all = reports.await(3, Report.Finished.class);
            assertThat(prover.waitFor()).as(Files.readString(log)).isZero();
            String proverLog = Files.readString(log);
            assertThat(all)
                    .filteredOn(Report.Found.class::isInstance)
                    .map(report -> (proverLog.contains(report.trace()) ? "prover: " : "other: ") + describe(report))
                    .containsExactlyInAnyOrder(
                            "other: suspect early",
                            "other: suspect late",
                            "prover: proved early",
                            "prover: proved late");
        } finally {
            prover.destroyForcibly();
            server.close();
        }
    }

    private void suspect(String field) throws Exception {
        Shortrace.Result result = Shortrace.finish(instance("confirm=false", field));
        assertThat(result.status()).as(result.err()).isZero();
    }

    /** Under {@code sync=own} nothing but a confirmation can give a race. */
    private ProcessBuilder instance(String options, String mode) {
        return new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-javaagent:" + Shortrace.HOME.resolve("shortrace-agent.jar")
                        + "=service=shop,sync=own,lossless=true,bootstrap-servers=" + kafka + "," + options,
                "-cp",
                Shop.class.getProtectionDomain().getCodeSource().getLocation().getPath(),
                Shop.class.getName(),
                mode);
    }

    private static String describe(Report report) {
        Object finding = report.asFinding().orElseThrow();
        if (finding instanceof Race race && race.confirmed()) {
            return "proved " + race.variable().replaceAll(".*\\.", "");
        }
        return finding instanceof Suspect suspect
                ? "suspect " + suspect.variable().replaceAll(".*\\.", "")
                : finding.toString();
    }

    /** Given a field's name, it races on that field. Given {@code prove}, it races only on a thread that is held. */
    static final class Shop {
        private static int early;
        private static int late;

        private Shop() {}

        public static void main(String[] args) throws InterruptedException, IOException {
            if (args[0].equals("prove")) {
                System.in.read();
                meetHeldWriter(true);
                meetHeldWriter(false);
                return;
            }
            boolean isEarly = args[0].equals("early");
            read(isEarly);
            Thread writer = startWriter(isEarly);
            read(isEarly);
            writer.join();
        }

        /** Until the agent has a suspect from elsewhere, this reads nothing, and so gives no suspect of its own. */
        private static void meetHeldWriter(boolean isEarly) throws InterruptedException {
            for (boolean met = false; !met; Thread.sleep(50)) {
                Thread writer = startWriter(isEarly);
                while (writer.getState() != Thread.State.TERMINATED && !met) {
                    Thread.sleep(100);
                    met = writer.getState() == Thread.State.TIMED_WAITING;
                }
                if (met) {
                    read(isEarly);
                }
                writer.join();
            }
        }

        private static Thread startWriter(boolean isEarly) {
            Thread writer = new Thread(() -> {
                if (isEarly) {
                    early = 1;
                } else {
                    late = 1;
                }
            });
            writer.start();
            return writer;
        }

        private static int read(boolean isEarly) {
            return isEarly ? early : late;
        }
    }
}
