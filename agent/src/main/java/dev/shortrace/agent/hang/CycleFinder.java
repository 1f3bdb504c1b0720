package dev.shortrace.agent.hang;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds cycles among waiting threads, and makes sure of them.
 *
 * <p>A graph is not read at one moment, so it may show a cycle that never existed. A cycle therefore counts only if further
 * graphs have the very same waits. The JVM's count of a thread's waits, or the thread's node in the lock's queue, then
 * shows that it stayed in one wait and released nothing. A monitor on Java 25 has neither, but there each sample holds
 * what its thread had and wanted at one moment, and every sample must agree.
 */
final class CycleFinder {
    /** Enough to tell how a thread waits. */
    private static final int FRAMES_TO_SEARCH = 24;

    private static final int FRAMES_TO_REPORT = 96;
    private static final int CONFIRMATIONS = 4;

    private final JdkInternals jdk;
    private final Sampler sampler;
    private final @Nullable String blindSpot;

    CycleFinder(JdkInternals jdk) {
        this.jdk = jdk;
        Sampler snapshots = SnapshotSampler.find(jdk);
        if (snapshots != null || hasModule("java.management")) {
            // A lambda, unlike a method reference, leaves the classes of management unloaded until it is called.
            sampler = snapshots != null ? snapshots : (threads, depth) -> ManagementSampler.sample(threads, depth);
            blindSpot = seesInitialisation()
                    ? null
                    : "A hang in class initialisation is not seen, because the JVM has no module jdk.management.";
        } else {
            sampler = (threads, depth) -> threads.stream()
                    .map(thread -> ThreadSample.of(thread, depth))
                    .toList();
            blindSpot = "A hang on monitors or in class initialisation is not seen,"
                    + " because the JVM has no module java.management.";
        }
    }

    /** What cannot be seen in this JVM, as a sentence. */
    @Nullable
    String blindSpot() {
        return blindSpot;
    }

    static boolean seesInitialisation() {
        return hasModule(ThreadDumps.MODULE);
    }

    /** The cycles that the threads seem to form. Waits for a class cost a dump of all threads. */
    List<List<Wait>> candidates(List<Thread> threads, boolean withInitialisation) {
        return graph(threads, withInitialisation, FRAMES_TO_SEARCH).cycles();
    }

    /** The cycle with full stacks, or nothing if one of its threads has moved. */
    List<Wait> confirm(List<Wait> candidate, Runnable pause) {
        List<Thread> threads =
                candidate.stream().map(wait -> wait.waiter().thread()).toList();
        boolean withInitialisation =
                candidate.stream().anyMatch(wait -> wait.lock().kind() == LockId.Kind.INITIALISATION);
        List<Wait> cycle = candidate;
        for (int round = 0; round < CONFIRMATIONS; round++) {
            pause.run();
            WaitGraph graph = graph(threads, withInitialisation, FRAMES_TO_REPORT);
            List<Wait> again = new ArrayList<>();
            for (Wait wait : cycle) {
                for (Wait now : graph.waitsOf(wait.waiter().id())) {
                    if (round == 0 ? now.holder().id() == wait.holder().id() : wait.isUnchangedIn(now)) {
                        again.add(now);
                    }
                }
            }
            if (again.size() != cycle.size()) {
                return List.of();
            }
            cycle = again;
        }
        return cycle;
    }

    private WaitGraph graph(List<Thread> threads, boolean withInitialisation, int depth) {
        return new WaitGraph(
                sampler.sample(threads, depth),
                withInitialisation ? ThreadDumps.initialisationWaits(jdk) : InitialisationWaits.NONE);
    }

    private static boolean hasModule(String name) {
        return ModuleLayer.boot().findModule(name).isPresent();
    }
}
