package dev.shortrace.cli.embedded;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.StateObjectCollection;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.IncrementalKeyedStateHandle.HandleAndLocalPath;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;
import org.apache.flink.runtime.state.filesystem.RelativeFileStateHandle;
import org.apache.flink.util.FileUtils;

/**
 * The checkpoints that an earlier run of a job left: {@code chk-N/_metadata}, and RocksDB's files under {@code shared/}.
 *
 * <p>Flink names the shared files by absolute path. In a folder that was moved it would not find them, and in a copy it
 * would use and then delete those of the original. So the paths are rewritten before each restore.
 */
final class CheckpointFolder {
    private static final String METADATA = "_metadata";
    private static final String PREFIX = "chk-";

    private final Path job;
    private final Path shared;
    private final Set<Path> needed = new HashSet<>();
    private boolean moved;

    CheckpointFolder(Path job) {
        this.job = job;
        this.shared = job.resolve("shared");
    }

    /** Flink writes the metadata last, and in one step, so a checkpoint that has it is whole. */
    Optional<Path> latest() throws IOException {
        return children(job).stream()
                .filter(folder -> number(folder) >= 0 && Files.exists(folder.resolve(METADATA)))
                .max(Comparator.comparingLong(CheckpointFolder::number));
    }

    /** Makes the latest checkpoint ready to restore here, and deletes all else, such as a killed run's leavings. */
    void tidy() throws IOException {
        Optional<Path> latest = latest();
        if (latest.isPresent()) {
            adopt(latest.get());
        }
        for (Path file : children(shared)) {
            if (Files.isRegularFile(file) && !needed.contains(file)) {
                Files.delete(file);
            }
        }
        for (Path folder : children(job)) {
            if (number(folder) >= 0 && !latest.equals(Optional.of(folder))) {
                FileUtils.deleteDirectory(folder.toFile());
            }
        }
    }

    private void adopt(Path checkpoint) throws IOException {
        CheckpointMetadata metadata;
        try (DataInputStream in = new DataInputStream(Files.newInputStream(checkpoint.resolve(METADATA)))) {
            metadata = Checkpoints.loadCheckpointMetadata(in, getClass().getClassLoader(), "file:" + checkpoint);
        } catch (IOException | RuntimeException e) {
            throw new IOException("cannot read checkpoint " + checkpoint + ": " + Failures.describe(e), e);
        }
        for (OperatorState operator : metadata.getOperatorStates()) {
            Map.copyOf(operator.getSubtaskStates()).forEach((index, state) -> operator.putState(index, adopt(state)));
        }
        for (Path file : needed) {
            if (!Files.exists(file)) {
                throw new IOException("checkpoint " + checkpoint + " needs " + file + ", which is missing");
            }
        }
        if (moved) {
            ByteArrayOutputStream rewritten = new ByteArrayOutputStream();
            Checkpoints.storeCheckpointMetadata(metadata, rewritten);
            DataFolder.replace(checkpoint.resolve(METADATA), rewritten.toByteArray());
        }
    }

    private OperatorSubtaskState adopt(OperatorSubtaskState subtask) {
        List<KeyedStateHandle> handles = new ArrayList<>();
        for (KeyedStateHandle handle : subtask.getManagedKeyedState()) {
            handles.add(handle instanceof IncrementalRemoteKeyedStateHandle rocks ? adopt(rocks) : handle);
        }
        return subtask.toBuilder()
                .setManagedKeyedState(new StateObjectCollection<>(handles))
                .build();
    }

    private KeyedStateHandle adopt(IncrementalRemoteKeyedStateHandle rocks) {
        return IncrementalRemoteKeyedStateHandle.restore(
                rocks.getBackendIdentifier(),
                rocks.getKeyGroupRange(),
                rocks.getCheckpointId(),
                rocks.getSharedState().stream().map(this::adopt).toList(),
                rocks.getPrivateState().stream().map(this::adopt).toList(),
                rocks.getMetaDataStateHandle(),
                rocks.getCheckpointedSize(),
                rocks.getStateHandleId());
    }

    private HandleAndLocalPath adopt(HandleAndLocalPath entry) {
        if (!(entry.getHandle() instanceof FileStateHandle file) || file instanceof RelativeFileStateHandle) {
            return entry;
        }
        Path here = shared.resolve(file.getFilePath().getName());
        needed.add(here);
        org.apache.flink.core.fs.Path address = new org.apache.flink.core.fs.Path("file:" + here);
        moved |= !address.equals(file.getFilePath());
        return HandleAndLocalPath.of(new FileStateHandle(address, file.getStateSize()), entry.getLocalPath());
    }

    /** The number of a checkpoint's folder; -1 for anything else. */
    private static long number(Path folder) {
        String name = folder.getFileName().toString();
        return name.matches(PREFIX + "\\d{1,18}") ? Long.parseLong(name.substring(PREFIX.length())) : -1;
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
