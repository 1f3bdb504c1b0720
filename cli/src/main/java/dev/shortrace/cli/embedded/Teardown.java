package dev.shortrace.cli.embedded;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;

/** Closes what a command started, last first, whether the command ends or the process is told to stop. */
public final class Teardown implements AutoCloseable {
    /** Starts something that has to be closed. */
    public interface Starter<T extends AutoCloseable> {
        T start() throws IOException;
    }

    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private final Thread hook = new Thread(this::onSignal, "shortrace-stop");
    private volatile boolean signalled;
    private volatile @Nullable Integer statusAfterSignal;

    public Teardown() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** A signal waits for a start that is under way, so that no folder is deleted beneath it. */
    public synchronized <T extends AutoCloseable> T start(Starter<T> starter) throws IOException {
        if (signalled) {
            throw new IOException("stopping");
        }
        T resource = starter.start();
        started.push(resource);
        return resource;
    }

    /** Begins a start on another thread. The starter returned waits for it. */
    public <T extends AutoCloseable> Starter<T> startInBackground(Starter<T> starter) throws IOException {
        FutureTask<T> task = new FutureTask<>(starter::start);
        Background<T> background = start(() -> {
            new Thread(task, "shortrace-start").start();
            return new Background<>(task);
        });
        return background::await;
    }

    public Path temporaryFolder() throws IOException {
        return start(() -> {
                    try {
                        return new Folder(Files.createTempDirectory("shortrace-"));
                    } catch (IOException e) {
                        throw new IOException(
                                "cannot make a temporary folder in " + System.getProperty("java.io.tmpdir")
                                        + ". Set TMPDIR to a folder that can be written",
                                e);
                    }
                })
                .path();
    }

    /** Sets the status with which the process ends if a signal stops it. Otherwise that is 128 plus the signal. */
    public void afterSignalExitWith(int status) {
        statusAfterSignal = status;
    }

    /** After a signal this never returns, so the command reports no failure that the stop itself caused. */
    @Override
    public void close() {
        closeAll();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            while (true) {
                LockSupport.park();
            }
        }
    }

    private void onSignal() {
        signalled = true;
        closeAll();
        Integer status = statusAfterSignal;
        if (status != null) {
            Runtime.getRuntime().halt(status);
        }
    }

    private synchronized void closeAll() {
        for (AutoCloseable resource = started.poll(); resource != null; resource = started.poll()) {
            try {
                resource.close();
            } catch (Exception e) {
                // On a signal Flink's own hooks delete its files as well, and one of the two may trip over the other.
                if (!signalled) {
                    System.err.println("shortrace: warning: while stopping: " + Failures.describe(e));
                }
            }
        }
    }

    private record Background<T extends AutoCloseable>(FutureTask<T> task) implements Closeable {
        T await() throws IOException {
            try {
                return task.get();
            } catch (ExecutionException e) {
                throw e.getCause() instanceof IOException known ? known : new IOException(Failures.describe(e), e);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted while starting");
            }
        }

        @Override
        public void close() throws IOException {
            T resource;
            try {
                resource = await();
            } catch (IOException neverStarted) {
                return;
            }
            try {
                resource.close();
            } catch (Exception e) {
                throw new IOException(e);
            }
        }
    }

    private record Folder(Path path) implements AutoCloseable {
        @Override
        public void close() throws IOException {
            FileUtils.deleteDirectory(path.toFile());
        }
    }
}
