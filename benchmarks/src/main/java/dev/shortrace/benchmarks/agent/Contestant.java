package dev.shortrace.benchmarks.agent;

import java.io.IOException;
import java.time.Duration;

/** A process that takes turns under load with others. */
public interface Contestant {
    /** For a load to reach its pace after a rest, and to drain before another process's turn. */
    long SETTLE_MILLIS = 150;

    /** Runs the load for this long, and lets it rest again. */
    Work work(Duration time) throws IOException, InterruptedException;

    /** What a process did in some time. Its processor time includes the agent's threads, the collector and the JIT. */
    record Work(long operations, long nanos, long cpuNanos) {
        static final Work NONE = new Work(0, 0, 0);

        Work plus(Work other) {
            return new Work(operations + other.operations, nanos + other.nanos, cpuNanos + other.cpuNanos);
        }

        public double perSecond() {
            return operations * 1e9 / nanos;
        }

        double cpuMicrosEach() {
            return cpuNanos / 1e3 / operations;
        }
    }
}
