package dev.shortrace.agent.hang;

import dev.shortrace.agent.hooks.Threads;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One thread at one moment.
 *
 * @param awaited the monitor that it is entering, or on which it waits
 * @param ownerId the id of the thread that holds that monitor, or {@link #NOBODY}
 * @param held its monitors, each with the index of the outermost frame that has locked it
 * @param waits how often it has blocked or waited so far, or 0 if the JVM does not say
 */
record ThreadSample(
        Thread thread,
        Thread.State state,
        List<StackTraceElement> stack,
        @Nullable LockId awaited,
        long ownerId,
        Map<LockId, Integer> held,
        long waits) {
    static final long NOBODY = -1;

    /** A sample that knows nothing of monitors. */
    static ThreadSample of(Thread thread, int depth) {
        return new ThreadSample(
                thread, thread.getState(), top(thread.getStackTrace(), depth), null, NOBODY, Map.of(), 0);
    }

    static List<StackTraceElement> top(StackTraceElement[] stack, int depth) {
        return List.copyOf(List.of(stack).subList(0, Math.min(depth, stack.length)));
    }

    long id() {
        return Threads.id(thread);
    }

    ThreadSample withOwner(long id) {
        return new ThreadSample(thread, state, stack, awaited, id, held, waits);
    }

    /** Whether a method of this name is among those through which the thread waits. */
    boolean waitsIn(String method) {
        return stack.subList(0, Frames.firstCaller(stack)).stream()
                .anyMatch(frame -> frame.getMethodName().equals(method));
    }

    /** Whether nothing shows that the thread has run between the two samples. */
    boolean isUnchangedIn(ThreadSample later) {
        return id() == later.id() && state == later.state && waits == later.waits && stack.equals(later.stack);
    }
}
