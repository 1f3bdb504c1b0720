package dev.shortrace.benchmarks.chaos;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One JVM of the cluster. It can be killed and started again, or paused as a long garbage collection would. */
final class Node {
    private final String name;
    private final ProcessBuilder command;
    private @Nullable Process process;
    private boolean removed;

    Node(String name, List<String> command, Path output) {
        this.name = name;
        this.command = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(Redirect.appendTo(output.toFile()));
    }

    String name() {
        return name;
    }

    synchronized void startIfDead() throws IOException {
        if (!removed && (process == null || !process.isAlive())) {
            process = command.start();
        }
    }

    /** Does {@code kill -9}. */
    synchronized void kill() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }

    /** Kills it for good. */
    synchronized void remove() {
        removed = true;
        kill();
    }

    void pause() throws IOException, InterruptedException {
        signal("STOP");
    }

    void resume() throws IOException, InterruptedException {
        signal("CONT");
    }

    private synchronized void signal(String signal) throws IOException, InterruptedException {
        if (process == null || !process.isAlive()) {
            throw new IOException(name + " is not running");
        }
        if (new ProcessBuilder("kill", "-" + signal, Long.toString(process.pid()))
                        .start()
                        .waitFor()
                != 0) {
            throw new IOException("cannot send SIG" + signal + " to " + name);
        }
    }
}
