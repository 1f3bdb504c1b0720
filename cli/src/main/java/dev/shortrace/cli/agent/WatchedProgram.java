package dev.shortrace.cli.agent;

import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import dev.shortrace.connectors.trace.file.TraceInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A command that runs under the agent, which loses nothing and writes one trace file for each JVM. */
public final class WatchedProgram {
    private static final String SUFFIX = ".srb";

    private final Process process;
    private final Path folder;

    private WatchedProgram(Process process, Path folder) {
        this.process = process;
        this.folder = folder;
    }

    /**
     * Starts the command. If it is not {@code java} itself, every JVM that it starts is watched.
     *
     * @param folder an empty folder for the traces
     * @param options further options of the agent, as {@code name=value}
     */
    public static WatchedProgram start(ProcessBuilder command, Path folder, List<String> options) {
        List<String> all = new ArrayList<>(options);
        all.add("lossless=true");
        all.add("file=" + folder.toAbsolutePath().resolve("%p" + SUFFIX));
        String flag = "-javaagent:" + agentJar() + "=" + String.join(",", all);
        List<String> words = new ArrayList<>(command.command());
        if (words.get(0).matches("(.*[/\\\\])?java(\\.exe)?")) {
            words.add(1, flag);
        } else {
            command.environment().merge("JAVA_TOOL_OPTIONS", '"' + flag + '"', (theirs, ours) -> theirs + " " + ours);
        }
        try {
            return new WatchedProgram(command.command(words).start(), folder);
        } catch (IOException e) {
            throw new CommandException(ExitStatus.BAD_INPUT, String.valueOf(e.getMessage()));
        }
    }

    /** Waits for the end, and returns the exit status. */
    public int waitFor() throws InterruptedException {
        return process.waitFor();
    }

    /** Asks the program to end. Its JVMs finish their traces as they do. */
    public void stop() {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroy();
        descendants.forEach(ProcessHandle::destroy);
        descendants.forEach(handle -> handle.onExit().join());
    }

    /** The traces, by process id. */
    public List<TraceInput> traces() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(Path::toString)
                    .filter(name -> name.endsWith(SUFFIX))
                    .sorted(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
                    .map(name -> new TraceInput(name, null))
                    .toList();
        }
    }

    private static Path agentJar() {
        Path jar = Path.of(System.getProperty("shortrace.home", ""), "shortrace-agent.jar");
        if (!Files.isRegularFile(jar)) {
            throw new CommandException(ExitStatus.FAILURE, "the agent is missing: " + jar.toAbsolutePath());
        }
        return jar.toAbsolutePath();
    }
}
