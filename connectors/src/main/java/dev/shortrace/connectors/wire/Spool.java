package dev.shortrace.connectors.wire;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A folder through which JVMs pass their traces to one reader while they run. Plain files work on every system, and
 * unlike a socket's channel they survive a program that interrupts every thread.
 *
 * <pre>
 * reader            the process id of the reader
 * 4711-0/           a JVM, by its process id
 *     jvm           its working folder and its command, on a line each
 *     reading       exists once the reader has begun, and from then on the JVM waits rather than get far ahead
 *     0, 1, 2, ...  the segments of its trace file, each deleted once it is read
 * </pre>
 */
public final class Spool {
    static final String READER = "reader";
    static final String JVM = "jvm";
    static final String READING = "reading";
    static final long POLL_NANOS = 20_000_000;

    private final Path folder;
    private final Set<Path> seen = new HashSet<>();

    /** A JVM that writes, or wrote, its trace to the spool. */
    public record Jvm(Path folder, long pid, String workingFolder, String command) {}

    /** Makes a spool of which this process is the reader. */
    public Spool(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder);
        Files.writeString(
                folder.resolve(READER), Long.toString(ProcessHandle.current().pid()));
    }

    public Path folder() {
        return folder;
    }

    /** The JVMs that have begun to write since the last call, by process id. */
    public List<Jvm> newJvms() throws IOException {
        List<Jvm> jvms = new ArrayList<>();
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.toList()) {
                if (!seen.contains(entry) && Files.exists(entry.resolve("0"))) {
                    seen.add(entry);
                    String[] lines =
                            new String(Files.readAllBytes(entry.resolve(JVM)), StandardCharsets.UTF_8).split("\n", 2);
                    String name = entry.getFileName().toString();
                    jvms.add(new Jvm(entry, Long.parseLong(name.substring(0, name.indexOf('-'))), lines[0], lines[1]));
                }
            }
        }
        jvms.sort(Comparator.comparingLong(Jvm::pid));
        return jvms;
    }

    static boolean isAlive(long pid) {
        return ProcessHandle.of(pid).isPresent();
    }
}
