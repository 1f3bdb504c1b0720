package dev.shortrace.benchmarks.chaos;

import java.io.IOException;
import java.util.List;
import java.util.Random;

/** Applies one fault at a time to a whole cluster, times the recovery, and makes the cluster whole again. */
final class FaultInjector {
    static final String WINDOW = "--window=30K";

    private static final int SHORTEST_MILLIS = 2000;
    private static final int LONGEST_MILLIS = 20_000;

    private final Jvms jvms;
    private final KafkaCluster kafka;
    private final FlinkCluster flink;
    private final TraceLoad load;
    private final ReportWatch reports;
    private final Random random;
    private int parallelism = 2;

    /**
     * What one fault did.
     *
     * @param recoverySeconds from the fault until every service has a committed report of an event sent after it
     */
    record Outcome(String detail, double recoverySeconds) {}

    private record Moment(long nanos, int round) {}

    FaultInjector(
            Jvms jvms, KafkaCluster kafka, FlinkCluster flink, TraceLoad load, ReportWatch reports, Random random) {
        this.jvms = jvms;
        this.kafka = kafka;
        this.flink = flink;
        this.load = load;
        this.reports = reports;
        this.random = random;
    }

    /** {@code options} are for {@code flink run}. */
    void submitJob(String... options) throws IOException, InterruptedException {
        flink.submit(
                List.of(options),
                List.of("--bootstrap-servers=" + kafka.access(), "--parallelism=" + parallelism, WINDOW));
    }

    void awaitWholeCluster() throws IOException, InterruptedException {
        Await.until("all nodes and replicas", () -> {
            jvms.restartTheDead();
            return flink.isWhole() && kafka.isWhole();
        });
    }

    Outcome apply(Fault fault) throws IOException, InterruptedException {
        awaitWholeCluster();
        secondsToPass(now());
        // Reports have just been committed, so without this every fault would strike at that point of a checkpoint.
        Thread.sleep(random.nextInt(1000));
        return switch (fault) {
            case KILL_BROKER -> kill(anyBroker());
            case PAUSE_BROKER -> pause(anyBroker());
            case KILL_JOB_MANAGER -> kill(flink.leadingJobManager());
            case PAUSE_JOB_MANAGER -> pause(flink.leadingJobManager());
            case KILL_TASK_MANAGER -> kill(flink.workingTaskManager());
            case PAUSE_TASK_MANAGER -> pause(flink.workingTaskManager());
            case RESCALE -> rescale();
        };
    }

    private Outcome kill(Node node) throws IOException, InterruptedException {
        node.kill();
        Moment struck = now();
        String detail = holdFault(node);
        node.startIfDead();
        return new Outcome(detail, secondsToPass(struck));
    }

    private Outcome pause(Node node) throws IOException, InterruptedException {
        node.pause();
        Moment struck = now();
        String detail = holdFault(node);
        node.resume();
        return new Outcome(detail, secondsToPass(struck));
    }

    private Outcome rescale() throws IOException, InterruptedException {
        long began = System.nanoTime();
        String savepoint = flink.stopWithSavepoint();
        Moment stopped = new Moment(began, load.round());
        int before = parallelism;
        parallelism = (before + random.nextInt(FlinkCluster.SLOTS - 1)) % FlinkCluster.SLOTS + 1;
        submitJob("--fromSavepoint", savepoint);
        return new Outcome("from " + before + " to " + parallelism, secondsToPass(stopped));
    }

    private String holdFault(Node node) throws InterruptedException {
        int millis = random.nextInt(SHORTEST_MILLIS, LONGEST_MILLIS);
        Thread.sleep(millis);
        return node.name() + " for " + Math.round(millis / 1000.0) + " s";
    }

    private Node anyBroker() {
        return kafka.brokers().get(random.nextInt(kafka.brokers().size()));
    }

    private Moment now() {
        return new Moment(System.nanoTime(), load.round());
    }

    private double secondsToPass(Moment moment) throws IOException, InterruptedException {
        long passed = Await.value("new reports", () -> {
            jvms.restartTheDead();
            return reports.timeOfPassing(moment.round());
        });
        return (passed - moment.nanos()) / 1e9;
    }
}
