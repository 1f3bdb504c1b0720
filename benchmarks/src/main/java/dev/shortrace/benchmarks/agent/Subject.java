package dev.shortrace.benchmarks.agent;

import dev.shortrace.benchmarks.agent.HttpClients.Exchange;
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
final class Subject implements Contestant, AutoCloseable {
    static final Path HOME = Path.of(System.getProperty("shortrace.home"));

    private final Throttle throttle = new Throttle();
    private final Process process;
    private final BufferedReader answers;
    private final Writer questions;
    private @Nullable HttpClients clients;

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
            clients = new HttpClients(port, throttle, id -> new Exchange("/items?id=" + id, "{\"id\":" + id + "}"));
        }
    }

    @Override
    public Work work(Duration time) throws IOException, InterruptedException {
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
