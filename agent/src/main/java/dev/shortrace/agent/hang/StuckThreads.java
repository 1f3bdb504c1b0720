package dev.shortrace.agent.hang;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Picks out the threads that may be deadlocked, so that the JVM need not be asked about the others. */
final class StuckThreads {
    private static final int GLANCES = 5;

    private StuckThreads() {}

    /** The threads that want a lock at each of several glances. It reads only their states. */
    static List<Thread> onLocks(List<Thread> threads, Runnable pause) {
        List<Thread> stuck = threads;
        for (int i = 0; i < GLANCES && !stuck.isEmpty(); i++) {
            if (i > 0) {
                pause.run();
            }
            stuck = stuck.stream().filter(StuckThreads::wantsLock).toList();
        }
        return stuck;
    }

    /** The threads that seem to run and do not move, while some thread is in a static initialiser. */
    static List<Thread> onInitialisation(LiveThreads live, List<Thread> threads, Runnable pause) {
        List<Thread> mounted = threads.stream()
                .filter(thread -> LiveThreads.isMounted(thread)
                        && (thread.getState() == Thread.State.RUNNABLE || wantsLock(thread) || mayNeedLock(thread)))
                .toList();
        List<List<StackTraceElement>> stacks = live.stacks(mounted);
        if (stacks.stream().noneMatch(Frames::isInInitialiser)) {
            return List.of();
        }
        List<Thread> running = new ArrayList<>();
        List<List<StackTraceElement>> before = new ArrayList<>();
        for (int i = 0; i < mounted.size(); i++) {
            if (mounted.get(i).getState() == Thread.State.RUNNABLE && Frames.mayAwaitInitialisation(stacks.get(i))) {
                running.add(mounted.get(i));
                before.add(stacks.get(i));
            }
        }
        for (int i = 1; i < GLANCES && !running.isEmpty(); i++) {
            pause.run();
            List<List<StackTraceElement>> now = live.stacks(running);
            for (int at = running.size() - 1; at >= 0; at--) {
                if (!now.get(at).equals(before.get(at))) {
                    running.remove(at);
                    before.remove(at);
                }
            }
        }
        return running;
    }

    /** Whether it may be in {@code wait}, {@code await} or {@code join}. Such threads alone never form a cycle of locks. */
    static boolean mayNeedLock(Thread thread) {
        Thread.State state = thread.getState();
        if (state != Thread.State.WAITING && state != Thread.State.TIMED_WAITING) {
            return false;
        }
        Object blocker = LockSupport.getBlocker(thread);
        Object synchronizer = QueuedLock.isCondition(blocker) ? QueuedLock.awaitedBy(thread) : null;
        return blocker == null || (synchronizer != null && QueuedLock.mayBeHeld(synchronizer));
    }

    static boolean wantsLock(Thread thread) {
        Thread.State state = thread.getState();
        return state == Thread.State.BLOCKED
                || (state == Thread.State.WAITING
                        && !QueuedLock.isCondition(LockSupport.getBlocker(thread))
                        && QueuedLock.awaitedBy(thread) != null);
    }
}
