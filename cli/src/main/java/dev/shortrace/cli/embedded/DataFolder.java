package dev.shortrace.cli.embedded;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.api.common.JobID;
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
        Path root;
        FileChannel lock;
        try {
            root = Files.exists(folder)
                    ? folder.toRealPath()
                    : Files.createDirectories(folder).toRealPath();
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
        CheckpointFolder earlier = new CheckpointFolder(checkpoints.resolve(JOB.toHexString()));
        Optional<Path> latest = earlier.latest();
        checkSource("topic " + eventsTopic + " of Kafka cluster " + kafkaCluster, latest.isPresent());
        earlier.tidy();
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
        replace(file, (line + "\n").getBytes(StandardCharsets.UTF_8));
    }

    /** Writes the file so that a kill leaves either the old contents or the new. */
    static void replace(Path file, byte[] contents) throws IOException {
        Path draft = Files.write(file.resolveSibling(file.getFileName() + ".new"), contents);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
