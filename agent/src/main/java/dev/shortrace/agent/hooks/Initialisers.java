package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.Unsafe;

/**
 * Counts static initialisers, whether or not the agent is recording. A thread that waits for one is {@code RUNNABLE}, so
 * these counts are the only cheap sign that such a wait is possible.
 */
public final class Initialisers {
    private static final Unsafe U = Unsafe.getUnsafe();
    private static final long RUNNING = U.objectFieldOffset(Initialisers.class, "running");
    private static final long BEGUN = U.objectFieldOffset(Initialisers.class, "begun");
    private static final Initialisers COUNTS = new Initialisers();

    private volatile long running;
    private volatile long begun;

    private Initialisers() {}

    @Hook
    public static void beginInitialiser() {
        U.getAndAddLong(COUNTS, RUNNING, 1);
        U.getAndAddLong(COUNTS, BEGUN, 1);
    }

    @Hook
    public static void endInitialiser() {
        U.getAndAddLong(COUNTS, RUNNING, -1);
    }

    public static boolean anyRunning() {
        return COUNTS.running > 0;
    }

    public static long begun() {
        return COUNTS.begun;
    }
}
