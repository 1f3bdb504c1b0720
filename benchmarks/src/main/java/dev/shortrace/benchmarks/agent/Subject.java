package dev.shortrace.benchmarks.agent;

import dev.shortrace.benchmarks.agent.load.LoadProcess;
import dev.shortrace.benchmarks.agent.load.Throttle;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A {@link LoadProcess}, with or without the agent. */
final class Subject implements AutoCloseable {
    static final Path HOME = Path.of(System.getProperty("shortrace.home"));

    /** For a load to reach its pace after a rest, and to drain before another process's turn. */
    private static final long SETTLE_MILLIS = 150;

    private final Throttle throttle = new Throttle();
    private final Process process;
    private final BufferedReader answers;
    private final Writer questions;
    private @Nullable HttpClients clients;

    /** What a process did in some time. Its processor time includes the agent's threads, the collector and the JIT. */
    record Work(long operations, long nanos, long cpuNanos) {
        static final Work NONE = new Work(0, 0, 0);

        Work plus(Work other) {
            return new Work(operations + other.operations, nanos + other.nanos, cpuNanos + other.cpuNanos);
        }

        double perSecond() {
            return operations * 1e9 / nanos;
        }

        double cpuMicrosEach() {
            return cpuNanos / 1e3 / operations;
        }
    }

    /** Pass null for no agent. */
    Subject(Library library, @Nullable String agentOptions) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-Xms1g", "-Xmx1g"));
        if (agentOptions != null) {
            command.add("-javaagent:" + HOME.resolve("shortrace-agent.jar") + "=" + agentOptions);
        }
        command.addAll(
                List.of("-cp", System.getProperty("java.class.path"), LoadProcess.class.getName(), library.name()));
        process = new ProcessBuilder(command).redirectError(Redirect.INHERIT).start();
        answers = process.inputReader();
        questions = process.outputWriter();
        int port = (int) answer();
        if (port != 0) {
            clients = new HttpClients(port, throttle);
        }
    }

    /** Runs the load for this long, and lets it rest again. */
    Work work(Duration time) throws IOException, InterruptedException {
        throttle.setWorking(true);
        ask("work");
        Thread.sleep(SETTLE_MILLIS);
        long operations = ask("count");
        long began = System.nanoTime();
        Duration cpu = cpu();
        Thread.sleep(time.toMillis());
        Work work = new Work(
                ask("rest") - operations,
                System.nanoTime() - began,
                cpu().minus(cpu).toNanos());
        throttle.setWorking(false);
        Thread.sleep(SETTLE_MILLIS);
        return work;
    }

    long heapAfterCollection() throws IOException {
        return ask("heap");
    }

    /** Ends the load, and throws unless every result was right. */
    void finish() throws IOException, InterruptedException {
        if (clients != null) {
            clients.stop();
        }
        questions.close();
        if (!process.waitFor(2, TimeUnit.MINUTES) || process.exitValue() != 0) {
            throw new IOException("the load did not end well");
        }
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }

    private Duration cpu() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    private long ask(String question) throws IOException {
        questions.write(question + "\n");
        questions.flush();
        return answer();
    }

    private long answer() throws IOException {
        String line = answers.readLine();
        if (line == null) {
            throw new IOException("the load ended early");
        }
        return Long.parseLong(line);
    }
}
