package dev.shortrace.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.analysis.Report;
import dev.shortrace.broker.EmbeddedBroker;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.ReportReader;
import dev.shortrace.connectors.kafka.Topics;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.JobID;
import org.apache.flink.client.deployment.application.ApplicationDispatcherLeaderProcessFactoryFactory;
import org.apache.flink.client.program.PackagedProgram;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.client.JobStatusMessage;
import org.apache.flink.runtime.dispatcher.SessionDispatcherFactory;
import org.apache.flink.runtime.dispatcher.runner.DefaultDispatcherRunnerFactory;
import org.apache.flink.runtime.entrypoint.component.DefaultDispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.resourcemanager.StandaloneResourceManagerFactory;
import org.apache.flink.runtime.rest.ApplicationRestEndpointFactory;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The job's main method inside a JobManager, under the settings that the Kubernetes operator gives it. */
@Timeout(600)
class ApplicationModeIT {
    private static final String LOOPBACK = EmbeddedBroker.LOOPBACK;

    @TempDir
    Path folder;

    @Test
    void aJobDeployedWhileKafkaIsDownCreatesItsTopicsAndWorksOnceKafkaIsUp() throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        try (MiniCluster flink = applicationCluster(
                "--bootstrap-servers", LOOPBACK + ":" + port, "--checkpoint-dir", "file:" + folder.resolve("state"))) {
            flink.start();
            while (flink.listJobs().get().isEmpty()) {
                Thread.sleep(100);
            }
            JobStatusMessage job = flink.listJobs().get().iterator().next();
            assertThat(job.getJobState().isTerminalState()).isFalse();

            try (EmbeddedBroker broker =
                    EmbeddedBroker.start(folder.resolve("kafka"), port, Map.of("auto.create.topics.enable", "false"))) {
                assertThat(reportsOfARace(broker.access()))
                        .hasExactlyElementsOfTypes(Report.Found.class, Report.Finished.class);
                flink.cancelJob(job.getJobId()).get();
                flink.requestJobResult(job.getJobId()).get();
            }
        }
    }

    private static List<Report> reportsOfARace(KafkaAccess kafka) throws Exception {
        List<Report> reports = new ArrayList<>();
        try (Producer<byte[], byte[]> producer = kafka.producer(Map.of());
                ReportReader reader = new ReportReader(kafka, Topics.DEFAULT.reports(), skipped -> {})) {
            byte[] trace = "T1|w(x)|1\nT2|w(x)|2\n#!end".getBytes(UTF_8);
            producer.send(new ProducerRecord<>(Topics.DEFAULT.events(), "t".getBytes(UTF_8), trace));
            while (reports.size() < 2) {
                reader.poll(Duration.ofMillis(100)).forEach(entry -> reports.add(entry.report()));
            }
        }
        return reports;
    }

    private MiniCluster applicationCluster(String... arguments) throws Exception {
        Configuration config = Configuration.fromMap(Map.of(
                "execution.target", "embedded",
                "execution.shutdown-on-application-finish", "false",
                "execution.submit-failed-job-on-application-error", "true",
                "$internal.pipeline.job-id", new JobID().toHexString(),
                "rest.bind-port", "0",
                "io.tmp.dirs", folder.toString()));
        List.of(
                        "jobmanager.bind-host",
                        "taskmanager.bind-host",
                        "taskmanager.host",
                        "rest.bind-address",
                        "rest.address")
                .forEach(key -> config.setString(key, LOOPBACK));
        PackagedProgram program = PackagedProgram.newBuilder()
                .setEntryPointClassName(JobMain.class.getName())
                .setArguments(arguments)
                .build();
        return new MiniCluster(new MiniClusterConfiguration.Builder()
                .setConfiguration(config)
                .setCommonBindAddress(LOOPBACK)
                .build()) {
            @Override
            protected DispatcherResourceManagerComponentFactory createDispatcherResourceManagerComponentFactory() {
                return new DefaultDispatcherResourceManagerComponentFactory(
                        new DefaultDispatcherRunnerFactory(ApplicationDispatcherLeaderProcessFactoryFactory.create(
                                config, SessionDispatcherFactory.INSTANCE, program)),
                        StandaloneResourceManagerFactory.getInstance(),
                        ApplicationRestEndpointFactory.INSTANCE);
            }
        };
    }
}
