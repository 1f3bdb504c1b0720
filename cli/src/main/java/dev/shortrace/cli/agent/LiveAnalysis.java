package dev.shortrace.cli.agent;

import dev.shortrace.cli.analysis.LocalAnalysis;
import dev.shortrace.cli.output.Destination;
import dev.shortrace.connectors.wire.Spool;
import dev.shortrace.connectors.wire.SpoolInput;
import dev.shortrace.connectors.wire.TraceFileReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Analyses the JVMs of a {@link WatchedProgram} while they run, each on a thread of its own. A JVM that finds the heap
 * taken by others is analysed when one of them ends, and until then its trace waits on disk.
 */
public final class LiveAnalysis {
    /** How long a JVM that outlives the command has to finish its trace. */
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final Spool spool;
    private final LocalAnalysis analysis;
    private final @Nullable Path keep;
    private final Semaphore room;
    private final List<Thread> threads = new ArrayList<>();
    private final Set<String> labels = new HashSet<>();
    private final Set<SpoolInput> inputs = new HashSet<>();
    private boolean stopping;
    private volatile @Nullable Throwable failure;

    /** {@code keep} is the folder that gets a copy of each trace, if any does. */
    public LiveAnalysis(Spool spool, LocalAnalysis analysis, @Nullable Path keep) {
        this.spool = spool;
        this.analysis = analysis;
        this.keep = keep;
        room = new Semaphore(analysis.tracesThatFit(), true);
    }

    /** Returns the number of JVMs, once the program has ended and all their traces are analysed. */
    public int follow(WatchedProgram program) throws IOException, InterruptedException {
        boolean ended;
        do {
            ended = program.hasEnded();
            spool.newJvms().forEach(this::begin);
        } while (!ended);
        long deadline = System.nanoTime() + GRACE_NANOS;
        for (Thread thread : threads) {
            TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
        }
        stopFollowing();
        for (Thread thread : threads) {
            thread.join();
        }
        Throwable cause = failure;
        if (cause != null) {
            throw cause instanceof IOException known ? known : new IOException("the analysis failed: " + cause, cause);
        }
        return threads.size();
    }

    private void begin(Spool.Jvm jvm) {
        String wanted = TraceLabel.of(jvm);
        String label = labels.add(wanted) ? wanted : wanted + "-" + threads.size();
        Thread thread = new Thread(() -> analyze(jvm, label), "shortrace-" + label);
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
    }

    /** A failure waits for the end of the program, which it must not disturb. */
    private void analyze(Spool.Jvm jvm, String label) {
        room.acquireUninterruptibly();
        try (SpoolInput input = open(jvm, label)) {
            analysis.analyze("run/" + label, new TraceFileReader(input));
        } catch (UncheckedIOException e) {
            failure = e.getCause();
        } catch (IOException | RuntimeException | Error e) {
            failure = e;
        } finally {
            room.release();
        }
    }

    private synchronized SpoolInput open(Spool.Jvm jvm, String label) throws IOException {
        OutputStream copy =
                keep == null ? OutputStream.nullOutputStream() : Destination.file(keep.resolve(label + ".srb"));
        SpoolInput input = new SpoolInput(jvm, copy);
        inputs.add(input);
        if (stopping) {
            input.stopFollowing();
        }
        return input;
    }

    private synchronized void stopFollowing() {
        stopping = true;
        inputs.forEach(SpoolInput::stopFollowing);
    }
}
