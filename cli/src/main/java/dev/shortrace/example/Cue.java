package dev.shortrace.example;

/**
 * Stands for the passing of time between two requests, so that every run of the demo has the same schedule. The demo
 * leaves this class untraced, and it uses no synchronisation, so it orders nothing that a detector could see.
 */
public final class Cue {
    private boolean given;

    Cue() {}

    void give() {
        given = true;
    }

    void await() throws InterruptedException {
        while (!given) {
            Thread.sleep(1);
        }
    }
}
