package dev.shortrace.agent.hang;

import java.util.List;

/** Asks the JVM what threads are doing. Only the JVM knows which monitors they hold and want. */
interface Sampler {
    /** Samples those of the threads that are still alive, with up to this many frames each. */
    List<ThreadSample> sample(List<Thread> threads, int depth);
}
