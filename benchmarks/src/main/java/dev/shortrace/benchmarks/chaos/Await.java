package dev.shortrace.benchmarks.chaos;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;

/** Waits for a cluster that may be in any state. Every wait is bounded, so a run always stops by itself. */
final class Await {
    static final Duration LIMIT = Duration.ofMinutes(5);

    private static final long PAUSE_MILLIS = 250;

    private Await() {}

    static void until(String what, Callable<Boolean> condition) throws IOException, InterruptedException {
        value(what, () -> condition.call() ? Optional.of(what) : Optional.empty());
    }

    /** Asks until there is an answer. An exception counts as no answer, since the node that was asked may be down. */
    static <T> T value(String what, Callable<Optional<T>> question) throws IOException, InterruptedException {
        long started = System.nanoTime();
        Exception last = null;
        while (System.nanoTime() - started < LIMIT.toNanos()) {
            try {
                Optional<T> answer = question.call();
                if (answer.isPresent()) {
                    return answer.get();
                }
            } catch (InterruptedException e) {
                throw e;
            } catch (Exception e) {
                last = e;
            }
            Thread.sleep(PAUSE_MILLIS);
        }
        throw new IOException("waited " + LIMIT.toMinutes() + " minutes in vain for " + what, last);
    }
}
