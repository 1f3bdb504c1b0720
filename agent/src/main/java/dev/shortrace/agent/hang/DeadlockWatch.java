package dev.shortrace.agent.hang;

import dev.shortrace.agent.hooks.Initialisers;
import dev.shortrace.agent.hooks.Threads;
import dev.shortrace.agent.record.Notes;
import dev.shortrace.agent.record.TextEventQueue;
import dev.shortrace.agent.support.AgentThread;
import dev.shortrace.agent.support.Log;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The thread that reports each hang once. Every second it reads the states of the program's threads, which stops none of
 * them. Only if some stay {@linkplain StuckThreads stuck} does it have the {@link CycleFinder} ask the JVM about them, and
 * ever more rarely while they are the same ones. It looks once more when the program exits.
 *
 * <p>A wait for a class shows in no state. For those it reads stacks, while an initialiser takes long and soon after a
 * class has been loaded. The latter covers the classes whose initialisers have no hooks.
 */
public final class DeadlockWatch extends AgentThread {
    private static final long ROUND_MILLIS = 1000;
    private static final long GLANCE_MILLIS = 50;
    private static final long GLANCE_AT_EXIT_MILLIS = 5;
    private static final long PATIENCE_AT_EXIT_MILLIS = 5000;

    /** A round takes a second more for each so many threads. */
    private static final int THREADS_IN_A_ROUND = 10_000;

    /** A dump of more threads would take too much of the program's heap. */
    private static final int MOST_THREADS_DUMPED = 2000;

    private static final int ROUNDS_AFTER_LOADING = 3;

    private final JdkInternals jdk;
    private final TextEventQueue queue;
    private final LongSupplier loadedClasses;
    private final CycleFinder finder;
    private final LiveThreads live;
    private final Backoff searches = new Backoff();
    private final Backoff stackReads = new Backoff();

    /** By thread. One that an interrupt has freed may hang anew, and then has another wait. */
    private final Map<Long, ReportedWait> reported = new HashMap<>();

    private Set<Long> stuckBefore = Set.of();
    private long loaded;
    private int roundsUntilStacks;
    private long initialisersBegun;
    private int threadCount;
    private volatile long skippedDumps;
    private volatile boolean exiting;
    private volatile boolean done;

    private record ReportedWait(LockId lock, @Nullable Object node) {
        ReportedWait(Wait wait) {
            this(wait.lock(), wait.node());
        }
    }

    /** Takes the count of the classes that have been loaded. */
    public DeadlockWatch(Instrumentation instrumentation, TextEventQueue queue, LongSupplier loadedClasses) {
        super("deadlock-watch");
        this.queue = queue;
        this.loadedClasses = loadedClasses;
        jdk = new JdkInternals(instrumentation);
        finder = new CycleFinder(jdk);
        live = new LiveThreads(jdk);
    }

    public void addTo(Notes notes) {
        notes.add("deadlockWatch", finder::blindSpot);
        notes.addCounter("skippedThreadDumps", () -> skippedDumps);
    }

    /** Waits for the last look. A test that gives up on its threads may exit right after they have deadlocked. */
    public void finish() {
        exiting = true;
        LockSupport.unpark(this);
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PATIENCE_AT_EXIT_MILLIS);
        while (!done && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
    }

    @Override
    public void run() {
        try {
            for (boolean last = false; !last; ) {
                if (!exiting) {
                    pause(ROUND_MILLIS + ROUND_MILLIS * threadCount / THREADS_IN_A_ROUND);
                }
                last = exiting;
                try {
                    look(last);
                } catch (RuntimeException | VirtualMachineError failure) {
                    Log.warnOnce("a look for deadlocked threads has failed, and the program carries on: " + failure);
                }
            }
        } catch (LinkageError failure) {
            Log.warn("deadlocked threads are no longer looked for, and the program carries on: " + failure);
        } finally {
            done = true;
        }
    }

    private void look(boolean last) {
        List<Thread> threads = live.list();
        threadCount = threads.size();
        List<Thread> onLocks = StuckThreads.onLocks(threads, this::glance);
        Set<Long> stuck = ids(onLocks);
        if (!stuckBefore.containsAll(stuck)) {
            searches.reset();
        }
        stuckBefore = stuck;
        boolean search = !stuck.isEmpty() && (searches.isDue() || last);
        boolean readStacks = areStacksDue(last) || (search && Initialisers.anyRunning());
        List<Thread> onClasses = readStacks ? stuckOnClasses(threads) : List.of();
        if (search || !onClasses.isEmpty()) {
            List<Thread> waiting = new ArrayList<>(onClasses);
            for (Thread thread : threads) {
                if (StuckThreads.wantsLock(thread) || StuckThreads.mayNeedLock(thread)) {
                    waiting.add(thread);
                }
            }
            finder.candidates(waiting, !onClasses.isEmpty()).forEach(this::report);
        }
        if (!reported.isEmpty()) {
            reported.keySet().retainAll(ids(threads));
        }
    }

    private boolean areStacksDue(boolean last) {
        long loadedNow = loadedClasses.getAsLong();
        if (loadedNow != loaded && roundsUntilStacks <= 0) {
            loaded = loadedNow;
            roundsUntilStacks = ROUNDS_AFTER_LOADING;
        }
        boolean afterLoading = roundsUntilStacks > 0 && (--roundsUntilStacks == 0 || last);
        long begun = Initialisers.begun();
        boolean settled = begun == initialisersBegun;
        initialisersBegun = begun;
        if (!settled) {
            stackReads.reset();
        }
        return (Initialisers.anyRunning() && (last || (settled && stackReads.isDue()))) || afterLoading;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only this thread writes the counter.
    private List<Thread> stuckOnClasses(List<Thread> threads) {
        if (!CycleFinder.seesInitialisation()) {
            return List.of();
        }
        if (threads.stream().filter(LiveThreads::isMounted).count() > MOST_THREADS_DUMPED) {
            skippedDumps++;
            return List.of();
        }
        return StuckThreads.onInitialisation(live, threads, this::glance);
    }

    private void report(List<Wait> candidate) {
        if (candidate.stream()
                .anyMatch(wait ->
                        new ReportedWait(wait).equals(reported.get(wait.waiter().id())))) {
            return;
        }
        List<Wait> cycle = finder.confirm(candidate, this::glance);
        if (cycle.isEmpty()) {
            searches.reset();
            stackReads.reset();
        } else {
            cycle.forEach(wait -> reported.put(wait.waiter().id(), new ReportedWait(wait)));
            queue.addUnnamed(new HangGroup(cycle, jdk)::events);
        }
    }

    private static Set<Long> ids(List<Thread> threads) {
        return threads.stream().map(Threads::id).collect(Collectors.toSet());
    }

    private void glance() {
        pause(exiting ? GLANCE_AT_EXIT_MILLIS : GLANCE_MILLIS);
    }

    /** Some programs interrupt every thread that they find. */
    private static void pause(long millis) {
        Thread.interrupted();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
    }
}
