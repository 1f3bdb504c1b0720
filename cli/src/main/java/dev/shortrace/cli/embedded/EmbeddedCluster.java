package dev.shortrace.cli.embedded;

import dev.shortrace.broker.EmbeddedBroker;
import dev.shortrace.job.RaceJob;
import dev.shortrace.job.options.JobSpec;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.scheduler.ExecutionGraphInfo;
import org.apache.flink.runtime.scheduler.exceptionhistory.RootExceptionHistoryEntry;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A real Flink cluster in this process, on loopback. */
public final class EmbeddedCluster implements AutoCloseable {
    private static final Duration ASK_TIMEOUT = Duration.ofMinutes(2);

    private static final Map<String, String> DEFAULTS = Map.ofEntries(
            Map.entry("jobmanager.rpc.address", EmbeddedBroker.LOOPBACK),
            Map.entry("jobmanager.bind-host", EmbeddedBroker.LOOPBACK),
            Map.entry("taskmanager.host", EmbeddedBroker.LOOPBACK),
            Map.entry("taskmanager.bind-host", EmbeddedBroker.LOOPBACK),
            Map.entry("rest.address", EmbeddedBroker.LOOPBACK),
            Map.entry("rest.bind-address", EmbeddedBroker.LOOPBACK),
            Map.entry("rest.bind-port", "0"),
            Map.entry("web.submit.enable", "false"),
            Map.entry("web.cancel.enable", "false"),
            Map.entry("web.rescale.enable", "false"),
            // The parts share a process, so silence means a pause and never a death.
            Map.entry("heartbeat.timeout", "365 d"),
            Map.entry("taskmanager.memory.managed.size", "256 mb"));

    private final Flink flink;
    private final Configuration config;
    private int replaced;

    private EmbeddedCluster(Flink flink, Configuration config) {
        this.flink = flink;
        this.config = config;
    }

    /** Starts a cluster with a slot for each subtask, which keeps its working files in {@code scratch}. */
    public static EmbeddedCluster start(Path scratch, Map<String, String> settings) throws IOException {
        String folder = Files.createDirectories(scratch).toAbsolutePath().toString();
        Map<String, String> all = new HashMap<>(DEFAULTS);
        all.put("io.tmp.dirs", folder);
        all.put("web.tmpdir", folder);
        all.putAll(settings);
        Configuration config = Configuration.fromMap(all);
        try {
            int slots = config.get(CoreOptions.DEFAULT_PARALLELISM);
            if (!settings.containsKey("taskmanager.memory.network.max")) {
                // Each pair of subtasks needs buffers of its own.
                String network = 16 + slots * slots / 8 + slots + " mb";
                config.setString("taskmanager.memory.network.min", network);
                config.setString("taskmanager.memory.network.max", network);
            }
            Flink flink = new Flink(new MiniClusterConfiguration.Builder()
                    .setConfiguration(config)
                    .setNumSlotsPerTaskManager(slots)
                    .setCommonBindAddress(EmbeddedBroker.LOOPBACK)
                    .build());
            flink.start();
            return new EmbeddedCluster(flink, config);
        } catch (Exception e) {
            throw new IOException("the Flink cluster did not start: " + Failures.describe(e), e);
        }
    }

    /** Submits the job. Its checkpoints go to a folder named after {@code id}. */
    public Job submit(JobID id, JobSpec spec, Map<String, String> settings) throws IOException {
        JobGraph graph;
        try {
            StreamExecutionEnvironment env = new StreamExecutionEnvironment(config);
            RaceJob.define(env, spec, settings);
            graph = env.getStreamGraph().getJobGraph(getClass().getClassLoader(), id);
        } catch (IllegalArgumentException e) {
            throw new IOException("a Flink setting is wrong: " + e.getMessage(), e);
        }
        await(flink.submitJob(graph));
        return new Job(id);
    }

    /** Flink's REST interface, which has the metrics. */
    public URI restAddress() throws IOException {
        return await(flink.getRestAddress());
    }

    /** Takes the TaskManager away from under its jobs, which fail and recover on a new one. For drills and tests. */
    public void replaceTaskManager() throws Exception {
        await(flink.terminateTaskManager(replaced++));
        flink.startTaskManager();
    }

    /** Jobs stop where they are, and keep their checkpoints. */
    @Override
    public void close() throws IOException {
        await(flink.closeAsync());
    }

    private static <T> T await(CompletableFuture<T> future) throws IOException {
        try {
            return future.get();
        } catch (ExecutionException e) {
            throw new IOException("Flink failed: " + Failures.describe(e), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while waiting for Flink");
        }
    }

    /** A submitted job. */
    public final class Job {
        private final JobID id;
        private final CompletableFuture<JobResult> result;
        private long lastFailureSeen;

        private Job(JobID id) {
            this.id = id;
            this.result = flink.requestJobResult(id);
        }

        public JobID id() {
            return id;
        }

        /** Throws, with the reason, if the job has ended for good. */
        public void checkAlive() throws IOException {
            if (result.isDone()) {
                throw new IOException(await(result)
                        .getSerializedThrowable()
                        .map(failure -> "the Flink job failed: " + Failures.describe(failure))
                        .orElse("the Flink job was stopped"));
            }
        }

        /** Tells of each failure since the last call. Flink restarts the job after one. */
        public void newFailures(Consumer<String> listener) throws IOException {
            for (RootExceptionHistoryEntry entry : await(flink.describe(id)).getExceptionHistory()) {
                if (entry.getTimestamp() > lastFailureSeen) {
                    lastFailureSeen = entry.getTimestamp();
                    listener.accept(Failures.describe(entry.getException()));
                }
            }
        }

        /** Stops the job and returns the savepoint that it wrote under {@code folder}. */
        public String stopWithSavepoint(Path folder) throws IOException {
            return await(flink.stopWithSavepoint(id, folder.toUri().toString(), false, SavepointFormatType.CANONICAL));
        }

        public void cancel() throws IOException {
            await(flink.cancelJob(id));
            await(result);
        }
    }

    @SuppressWarnings("try") // Never a resource of a try statement.
    private static final class Flink extends MiniCluster {
        Flink(MiniClusterConfiguration configuration) {
            super(configuration);
        }

        CompletableFuture<ExecutionGraphInfo> describe(JobID id) {
            return getDispatcherGatewayFuture()
                    .thenCompose(dispatcher -> dispatcher.requestExecutionGraphInfo(id, ASK_TIMEOUT));
        }
    }
}
