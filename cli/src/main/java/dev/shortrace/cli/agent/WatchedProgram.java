package dev.shortrace.cli.agent;

import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A command that runs under the agent, which loses no event. */
public final class WatchedProgram {
    private static final long POLL_MILLIS = 50;

    private final Process process;

    private WatchedProgram(Process process) {
        this.process = process;
    }

    /**
     * Starts the command. If it is not {@code java} itself, every JVM that it starts is watched.
     *
     * @param options options of the agent as {@code name=value}, among them where the traces go
     */
    public static WatchedProgram start(ProcessBuilder command, List<String> options) {
        List<String> all = new ArrayList<>(options);
        all.add("lossless=true");
        String flag = "-javaagent:" + agentJar() + "=" + String.join(",", all);
        List<String> words = new ArrayList<>(command.command());
        if (words.get(0).matches("(.*[/\\\\])?java(\\.exe)?")) {
            words.add(1, flag);
        } else {
            command.environment().merge("JAVA_TOOL_OPTIONS", '"' + flag + '"', (theirs, ours) -> theirs + " " + ours);
        }
        try {
            return new WatchedProgram(command.command(words).start());
        } catch (IOException e) {
            throw new CommandException(ExitStatus.BAD_INPUT, String.valueOf(e.getMessage()));
        }
    }

    /** Waits for the end, and returns the exit status. */
    public int waitFor() throws InterruptedException {
        return process.waitFor();
    }

    /** Waits for a moment, and says whether the command has ended. */
    boolean hasEnded() throws InterruptedException {
        return process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Asks the program to end. Its JVMs finish their traces as they do. */
    public void stop() {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroy();
        descendants.forEach(ProcessHandle::destroy);
        descendants.forEach(handle -> handle.onExit().join());
    }

    private static Path agentJar() {
        Path jar = Path.of(System.getProperty("shortrace.home", ""), "shortrace-agent.jar");
        if (!Files.isRegularFile(jar)) {
            throw new CommandException(ExitStatus.FAILURE, "the agent is missing: " + jar.toAbsolutePath());
        }
        return jar.toAbsolutePath();
    }
}
