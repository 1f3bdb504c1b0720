package dev.shortrace.benchmarks.agent.load;

import java.util.SplittableRandom;

/** A use of one library from several threads. It checks every result, and throws if one is wrong. */
interface Load {
    /** One operation, on one of the threads. */
    void operate(int thread, SplittableRandom random) throws Exception;

    /** Checks the final state, given the number of operations, and shuts the library down. */
    void finish(long operations) throws Exception;

    static void check(boolean condition, String expectation) {
        if (!condition) {
            throw new IllegalStateException("expected " + expectation);
        }
    }
}
