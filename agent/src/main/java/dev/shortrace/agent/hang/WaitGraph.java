package dev.shortrace.agent.hang;

import dev.shortrace.agent.hang.LockId.Kind;
import dev.shortrace.agent.hang.Wait.Mode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Which of some sampled threads wait for which. A wait that ends by itself, as a timed {@code tryLock} or {@code join}
 * does, is no edge. A {@code wait} or {@code await} is one even with a timeout, because it cannot return without its lock.
 */
final class WaitGraph {
    private final Map<Long, ThreadSample> samples = new TreeMap<>();
    private final IdentityHashMap<Object, QueuedLock> locks = new IdentityHashMap<>();
    private final InitialisationWaits initialisation;

    WaitGraph(List<ThreadSample> threads, InitialisationWaits initialisation) {
        this.initialisation = initialisation;
        for (ThreadSample sample : threads) {
            samples.put(sample.id(), sample);
        }
    }

    /** Cycles that share no thread. In each, the holder of one wait is the waiter of the next. */
    List<List<Wait>> cycles() {
        List<List<Wait>> cycles = new ArrayList<>();
        Set<Long> visited = new HashSet<>();
        for (ThreadSample sample : samples.values()) {
            if (visited.add(sample.id())) {
                List<Wait> cycle = search(sample, visited);
                if (!cycle.isEmpty()) {
                    cycles.add(cycle);
                }
            }
        }
        return cycles;
    }

    /** A depth-first search that stops at the first cycle. It keeps its own stack, since a path may have any length. */
    private List<Wait> search(ThreadSample start, Set<Long> visited) {
        List<Wait> path = new ArrayList<>();
        Map<Long, Integer> onPath = new HashMap<>(Map.of(start.id(), 0));
        Deque<Iterator<Wait>> untried = new ArrayDeque<>();
        untried.push(waitsOf(start).iterator());
        while (!untried.isEmpty()) {
            if (untried.element().hasNext()) {
                Wait wait = untried.element().next();
                Integer cycleStart = onPath.get(wait.holder().id());
                if (cycleStart != null) {
                    path.add(wait);
                    return path.subList(cycleStart, path.size());
                } else if (visited.add(wait.holder().id())) {
                    path.add(wait);
                    onPath.put(wait.holder().id(), path.size());
                    untried.push(waitsOf(wait.holder()).iterator());
                }
            } else {
                untried.pop();
                if (!path.isEmpty()) {
                    onPath.remove(path.remove(path.size() - 1).holder().id());
                }
            }
        }
        return List.of();
    }

    List<Wait> waitsOf(long threadId) {
        ThreadSample sample = samples.get(threadId);
        return sample == null ? List.of() : waitsOf(sample);
    }

    private List<Wait> waitsOf(ThreadSample waiter) {
        if (waiter.state() == Thread.State.RUNNABLE) {
            InitialisationWaits.Awaited awaited = initialisation.awaitedBy(waiter.id());
            ThreadSample holder = awaited == null ? null : samples.get(awaited.holderId());
            return awaited == null || holder == null
                    ? List.of()
                    : List.of(new Wait(waiter, new LockId(Kind.INITIALISATION, awaited.className(), 0), holder));
        }
        LockId monitor = waiter.awaited();
        if (monitor != null) {
            return onMonitor(waiter, monitor);
        }
        Object synchronizer = QueuedLock.awaitedBy(waiter.thread());
        return synchronizer == null ? List.of() : onLock(waiter, locks.computeIfAbsent(synchronizer, QueuedLock::new));
    }

    private List<Wait> onMonitor(ThreadSample waiter, LockId monitor) {
        ThreadSample owner = samples.get(waiter.ownerId());
        if (owner != null && owner.id() != waiter.id()) {
            return List.of(new Wait(waiter, monitor, owner));
        }
        if (waiter.state() == Thread.State.WAITING && Frames.isInObjectWait(waiter.stack()) && waiter.waitsIn("join")) {
            for (ThreadSample joined : samples.values()) {
                if (monitor.isOf(joined.thread())) {
                    return List.of(new Wait(waiter, LockId.of(Kind.THREAD_END, joined.thread()), joined));
                }
            }
        }
        return List.of();
    }

    private List<Wait> onLock(ThreadSample waiter, QueuedLock lock) {
        Object node = lock.nodeOf(waiter);
        if (node == null || waiter.waitsIn("tryLock") || Frames.firstCaller(waiter.stack()) == 0) {
            return List.of();
        }
        LockId id = lock.id(Kind.SYNCHRONIZER);
        boolean reads = QueuedLock.isReader(node);
        if (lock.ownerId() != ThreadSample.NOBODY) {
            ThreadSample owner = samples.get(lock.ownerId());
            return owner == null || owner.id() == waiter.id()
                    ? List.of()
                    : List.of(new Wait(waiter, id, owner, reads ? Mode.WANTS_READ_LOCK : Mode.EXCLUSIVE, node));
        }
        if (reads) {
            ThreadSample writer = samples.get(lock.writerAheadOf(waiter));
            return writer == null
                    ? List.of()
                    : List.of(new Wait(waiter, lock.id(Kind.QUEUE), writer, Mode.WANTS_READ_LOCK, node));
        }
        return lock.readersAmong(samples.values()).stream()
                .map(reader -> new Wait(waiter, id, reader, Mode.HELD_BY_READER, node))
                .toList();
    }
}
