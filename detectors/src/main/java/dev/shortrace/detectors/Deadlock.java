package dev.shortrace.detectors;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Threads that can wait for each other for ever.
 *
 * @param waits each wants the lock that the next one holds, and the last wants the lock that the first holds
 * @param proved false if incidental synchronisation rules the cycle out, or if the trace may omit what would
 * @param hung whether the agent saw the threads wait for each other
 * @param witness the schedule after which every thread is at its attempt; only a predicted, proved deadlock has one
 * @param orderedBy for a suspect, what kept the attempts apart in this run, in words; empty if that is not known
 */
public record Deadlock(
        List<Wait> waits,
        boolean proved,
        boolean hung,
        String fingerprint,
        @Nullable Witness witness,
        String name,
        String identity,
        String key,
        List<String> orderedBy)
        implements Finding {
    public Deadlock {
        waits = List.copyOf(waits);
        orderedBy = List.copyOf(orderedBy);
    }

    /**
     * One thread's attempt to take a lock. The place is given as for an {@link Access}.
     *
     * @param lock the lock that the thread wants
     * @param name that lock as people read it
     * @param held the section in which the thread holds the lock that the previous thread wants
     */
    public record Wait(
            long index,
            String thread,
            String lock,
            String name,
            String site,
            String frame,
            List<String> stack,
            boolean own,
            String test,
            Section held) {
        public Wait {
            stack = List.copyOf(stack);
        }
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
        return visitor.deadlock(this);
    }

    @Override
    public long span() {
        long first = Long.MAX_VALUE;
        long last = 0;
        for (Wait wait : waits) {
            first = Math.min(first, wait.index);
            last = Math.max(last, wait.index);
        }
        return last - first + 1;
    }
}
