package dev.shortrace.detectors.internal.deadlocks;

import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import java.io.IOException;

/** Bounds a search by a number of steps for each attempt. Steps that are not used are saved up, to a limit. */
final class StepBudget {
    private static final int STEPS_PER_ATTEMPT = 64;
    private static final int MOST_STEPS = 1 << 16;

    private int steps = MOST_STEPS;

    /** Adds one attempt's steps. */
    void earn() {
        steps = Math.min(MOST_STEPS, steps + STEPS_PER_ATTEMPT);
    }

    /** Takes some steps, and tells whether there were enough. */
    boolean spend(int count) {
        boolean enough = steps >= count;
        steps = enough ? steps - count : 0;
        return enough;
    }

    void save(StateOutput out) throws IOException {
        out.writeLong(steps);
    }

    void restore(StateInput in) throws IOException {
        steps = (int) in.readCount(MOST_STEPS);
    }
}
