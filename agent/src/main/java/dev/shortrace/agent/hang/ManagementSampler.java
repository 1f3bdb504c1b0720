package dev.shortrace.agent.hang;

import dev.shortrace.agent.hooks.Threads;
import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A {@link Sampler} that takes platform threads at one safepoint, with the module {@code java.management}. The bean is used as a plain object,
 * so no MBean server starts. The JDK's own search for deadlocks would not do: it counts a timed {@code tryLock} as a
 * wait, and sees neither read locks nor a thread in {@code wait}.
 */
final class ManagementSampler {
    private ManagementSampler() {}

    static List<ThreadSample> sample(List<Thread> threads, int depth) {
        long[] ids = threads.stream().mapToLong(Threads::id).toArray();
        ThreadInfo[] infos = ManagementFactory.getThreadMXBean().getThreadInfo(ids, true, false, depth);
        List<ThreadSample> samples = new ArrayList<>();
        for (int i = 0; i < infos.length; i++) {
            if (LiveThreads.isVirtual(threads.get(i))) {
                samples.add(ThreadSample.of(threads.get(i), depth));
            } else if (infos[i] != null) {
                samples.add(sample(threads.get(i), infos[i]));
            }
        }
        return samples;
    }

    private static ThreadSample sample(Thread thread, ThreadInfo info) {
        List<StackTraceElement> stack = List.of(info.getStackTrace());
        Map<LockId, Integer> held = new HashMap<>();
        for (MonitorInfo monitor : info.getLockedMonitors()) {
            held.merge(id(monitor), monitor.getLockedStackDepth(), Math::max);
        }
        LockInfo lock = info.getLockInfo();
        boolean onMonitor = info.getThreadState() == Thread.State.BLOCKED || Frames.isInObjectWait(stack);
        return new ThreadSample(
                thread,
                info.getThreadState(),
                stack,
                lock != null && onMonitor ? id(lock) : null,
                onMonitor ? info.getLockOwnerId() : ThreadSample.NOBODY,
                held,
                info.getBlockedCount() + info.getWaitedCount());
    }

    private static LockId id(LockInfo monitor) {
        return new LockId(LockId.Kind.MONITOR, monitor.getClassName(), monitor.getIdentityHashCode());
    }
}
