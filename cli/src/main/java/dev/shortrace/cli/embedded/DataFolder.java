package dev.shortrace.cli.embedded;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;
import org.apache.flink.util.FileUtils;

/**
 * What {@code serve} keeps between runs. One process at a time has it.
 *
 * <pre>
 * shortrace.lock
 * shortrace.version   the layout's version
 * source              the Kafka cluster and topic that the checkpoints' offsets belong to
 * kafka/              the embedded broker's records
 * checkpoints/        Flink's
 * scratch/            emptied at each start
 * </pre>
 */
public final class DataFolder implements AutoCloseable {
    /** The same in every run, so that each run finds and clears up the checkpoints of the one before. */
    public static final JobID JOB = new JobID(0, 1);

    /** The Flink setting that names the checkpoint or savepoint to start from. */
    public static final String RESUME_FROM = "execution.state-recovery.path";

    private static final String VERSION = "1";
    private static final String LOCK = "shortrace.lock";
    private static final List<String> PARTS = List.of("source", "kafka", "checkpoints", "scratch");

    private final Path root;
    private final FileChannel lock;

    private DataFolder(Path root, FileChannel lock) {
        this.root = root;
        this.lock = lock;
    }

    public static DataFolder open(Path folder) throws IOException {
        Path root = folder.toAbsolutePath();
        FileChannel lock;
        try {
            Files.createDirectories(root);
            lock = FileChannel.open(root.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new IOException("cannot use " + folder + " as the data folder: " + e, e);
        }
        DataFolder data = new DataFolder(root, lock);
        try {
            if (lock.tryLock() == null) {
                throw new IOException(folder + " is in use by another shortrace serve");
            }
            data.checkVersion();
            FileUtils.deleteDirectory(data.scratch().toFile());
            return data;
        } catch (IOException e) {
            lock.close();
            throw e;
        }
    }

    public Path kafka() {
        return root.resolve("kafka");
    }

    public Path scratch() {
        return root.resolve("scratch");
    }

    /**
     * The Flink settings that keep checkpoints here and resume from the latest. It deletes what a killed run left half
     * written, so call it before the job starts.
     */
    public Map<String, String> resume(String kafkaCluster, String eventsTopic) throws IOException {
        Path checkpoints = root.resolve("checkpoints");
        Path job = checkpoints.resolve(JOB.toHexString());
        Optional<Path> latest = children(job).stream()
                .filter(folder -> number(folder) >= 0 && Files.exists(folder.resolve("_metadata")))
                .max(Comparator.comparingLong(DataFolder::number));
        checkSource("topic " + eventsTopic + " of Kafka cluster " + kafkaCluster, latest.isPresent());
        Set<String> needed = latest.isPresent() ? sharedFiles(latest.get()) : Set.of();
        for (Path file : children(job.resolve("shared"))) {
            if (Files.isRegularFile(file) && !needed.contains(file.getFileName().toString())) {
                Files.delete(file);
            }
        }
        for (Path folder : children(job)) {
            if (number(folder) >= 0 && !latest.equals(Optional.of(folder))) {
                FileUtils.deleteDirectory(folder.toFile());
            }
        }
        Map<String, String> settings = new HashMap<>();
        settings.put("execution.checkpointing.dir", "file:" + checkpoints);
        latest.ifPresent(folder -> settings.put(RESUME_FROM, "file:" + folder));
        latest.ifPresent(folder -> settings.put("execution.state-recovery.claim-mode", "CLAIM"));
        return settings;
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private void checkVersion() throws IOException {
        Path file = root.resolve("shortrace.version");
        if (!Files.exists(file)) {
            for (String part : PARTS) {
                if (Files.exists(root.resolve(part))) {
                    throw new IOException(root + " is no data folder, and its " + part + " would be overwritten");
                }
            }
            write(file, VERSION);
        }
        String version = Files.readString(file).strip();
        if (!version.equals(VERSION)) {
            throw new IOException(
                    "data folder " + root + " has version " + version + ", and this release reads version " + VERSION);
        }
    }

    private void checkSource(String source, boolean hasCheckpoint) throws IOException {
        Path file = root.resolve("source");
        String saved =
                hasCheckpoint && Files.exists(file) ? Files.readString(file).strip() : source;
        if (!saved.equals(source)) {
            throw new IOException(
                    root + " holds a job that reads " + saved + ", not " + source + ". Use another --data-dir");
        }
        write(file, source);
    }

    private static void write(Path file, String line) throws IOException {
        Path draft = Files.writeString(file.resolveSibling(file.getFileName() + ".new"), line + "\n");
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    private static Set<String> sharedFiles(Path checkpoint) throws IOException {
        CheckpointMetadata metadata;
        try (DataInputStream in = new DataInputStream(Files.newInputStream(checkpoint.resolve("_metadata")))) {
            metadata = Checkpoints.loadCheckpointMetadata(in, DataFolder.class.getClassLoader(), "file:" + checkpoint);
        } catch (IOException | RuntimeException e) {
            throw new IOException("cannot read checkpoint " + checkpoint + ": " + Failures.describe(e), e);
        }
        Set<String> names = new HashSet<>();
        metadata.getOperatorStates().stream()
                .flatMap(operator -> operator.getStates().stream())
                .flatMap(subtask -> subtask.getManagedKeyedState().stream())
                .flatMap(keyed -> keyed instanceof IncrementalRemoteKeyedStateHandle incremental
                        ? incremental.streamSubHandles()
                        : Stream.empty())
                .forEach(handle -> {
                    if (handle instanceof FileStateHandle file) {
                        names.add(file.getFilePath().getName());
                    }
                });
        return names;
    }

    /** The number of a checkpoint's folder; -1 for anything else. */
    private static long number(Path folder) {
        String name = folder.getFileName().toString();
        return name.matches("chk-\\d{1,18}") ? Long.parseLong(name.substring("chk-".length())) : -1;
    }

    private static List<Path> children(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.toList();
        }
    }
}
