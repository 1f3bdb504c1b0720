package dev.shortrace.benchmarks.agent.load;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Tells the threads of a load whether to work, rest or end. It starts at rest. */
public final class Throttle {
    private volatile boolean working;
    private volatile boolean ended;

    public void setWorking(boolean value) {
        working = value;
    }

    public void end() {
        ended = true;
    }

    /** Waits out a rest, and returns whether to go on. */
    public boolean awaitWork() {
        while (!working && !ended) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
        }
        return !ended;
    }
}
