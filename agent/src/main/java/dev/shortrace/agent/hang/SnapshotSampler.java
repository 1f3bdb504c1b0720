package dev.shortrace.agent.hang;

import static dev.shortrace.agent.hang.JdkInternals.call;
import static dev.shortrace.agent.hang.JdkInternals.reference;

import dev.shortrace.agent.hooks.Threads;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Samples threads with the snapshots that Java 25 takes for its own thread dumps. They cover virtual threads and need no
 * management. A snapshot has what one thread holds and wants at one moment, and stops only that thread.
 */
final class SnapshotSampler implements Sampler {
    private static final String SNAPSHOT = "jdk.internal.vm.ThreadSnapshot";

    private final Method snapshotOf;
    private final Method stateOf;

    private SnapshotSampler(Method snapshotOf, Method stateOf) {
        this.snapshotOf = snapshotOf;
        this.stateOf = stateOf;
    }

    /** Null if this JVM has no such snapshots. */
    static @Nullable Sampler find(JdkInternals jdk) {
        Method snapshotOf = jdk.method(SNAPSHOT, "of", Thread.class);
        Method stateOf = jdk.method(SNAPSHOT, "threadState");
        return snapshotOf == null || stateOf == null ? null : new SnapshotSampler(snapshotOf, stateOf);
    }

    @Override
    public List<ThreadSample> sample(List<Thread> threads, int depth) {
        List<ThreadSample> samples = new ArrayList<>();
        List<@Nullable Object> awaited = new ArrayList<>();
        IdentityHashMap<Object, Long> owners = new IdentityHashMap<>();
        for (Thread thread : threads) {
            Object snapshot = call(snapshotOf, null, thread);
            if (snapshot != null && reference(snapshot, "stackTrace") instanceof StackTraceElement[] frames) {
                Thread.State state = (Thread.State) Objects.requireNonNull(call(stateOf, snapshot));
                List<StackTraceElement> stack = ThreadSample.top(frames, depth);
                boolean onMonitor = state == Thread.State.BLOCKED || Frames.isInObjectWait(stack);
                Object monitor = onMonitor ? awaitedMonitor(snapshot) : null;
                LockId id = monitor == null ? null : LockId.of(LockId.Kind.MONITOR, monitor);
                Map<LockId, Integer> held =
                        onMonitor && monitor == null ? Map.of() : held(thread, snapshot, monitor, owners);
                samples.add(new ThreadSample(thread, state, stack, id, ThreadSample.NOBODY, held, 0));
                awaited.add(monitor);
            }
        }
        for (int i = 0; i < samples.size(); i++) {
            samples.set(i, samples.get(i).withOwner(owners.getOrDefault(awaited.get(i), ThreadSample.NOBODY)));
        }
        return samples;
    }

    private static @Nullable Object awaitedMonitor(Object snapshot) {
        Object blocker = reference(snapshot, "blocker");
        return String.valueOf(reference(blocker, "type")).startsWith("WAITING") ? reference(blocker, "obj") : null;
    }

    /** A snapshot also lists the monitor that its thread has given up for a {@code wait}. */
    @SuppressWarnings("ReferenceEquality") // A monitor is an identity.
    private static Map<LockId, Integer> held(
            Thread thread, Object snapshot, @Nullable Object awaited, IdentityHashMap<Object, Long> owners) {
        Map<LockId, Integer> held = new HashMap<>();
        for (Object lock : reference(snapshot, "locks") instanceof Object[] locks ? locks : new Object[0]) {
            Object monitor = String.valueOf(reference(lock, "type")).equals("LOCKED") ? reference(lock, "obj") : null;
            if (monitor != null && monitor != awaited) {
                held.merge(LockId.of(LockId.Kind.MONITOR, monitor), JdkInternals.integer(lock, "depth"), Math::max);
                owners.put(monitor, Threads.id(thread));
            }
        }
        return held;
    }
}
