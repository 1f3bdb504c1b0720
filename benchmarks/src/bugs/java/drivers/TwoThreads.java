package drivers;

import java.util.concurrent.TimeUnit;

/** Calls a library from two threads. Nothing here orders the threads between their start and their end. */
final class TwoThreads {
    static final int ROUNDS = 100;
    static final int TURNS = 3;

    private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    /** One use of the library. */
    interface Task {
        void run(int round) throws Exception;
    }

    private TwoThreads() {}

    static void together(Task task) throws InterruptedException {
        together(task, task);
    }

    /** Runs both tasks at once, a millisecond's rest after each round, so that neither ends before the other starts. */
    static void together(Task first, Task second) throws InterruptedException {
        run(ROUNDS, resting(first), resting(second));
    }

    /** Runs the tasks in turns that only the clock keeps apart, so that a deadlock is possible and does not happen. */
    static void inTurns(Task first, Task second) throws InterruptedException {
        long start = System.nanoTime();
        run(TURNS, everyOtherTurn(start, first), everyOtherTurn(start + TURN_NANOS, second));
    }

    private static Task resting(Task task) {
        return round -> {
            try {
                task.run(round);
            } finally {
                Thread.sleep(1);
            }
        };
    }

    private static Task everyOtherTurn(long start, Task task) {
        return round -> {
            TimeUnit.NANOSECONDS.sleep(start + 2 * round * TURN_NANOS - System.nanoTime());
            task.run(round);
        };
    }

    private static void run(int rounds, Task first, Task second) throws InterruptedException {
        Worker one = new Worker("first", rounds, first);
        Worker other = new Worker("second", rounds, second);
        one.start();
        other.start();
        one.join();
        other.join();
        if (one.successes + other.successes == 0) {
            throw new IllegalStateException("no round succeeded, so the driver is broken", one.failure);
        }
        one.printFailures();
        other.printFailures();
        System.out.println("Both threads have ended.");
    }

    /** Carries on after an exception, since a race may cause one. */
    private static final class Worker extends Thread {
        private final int rounds;
        private final Task task;
        private int successes;
        private Exception failure;

        Worker(String name, int rounds, Task task) {
            super(name);
            this.rounds = rounds;
            this.task = task;
        }

        @Override
        public void run() {
            for (int round = 0; round < rounds; round++) {
                try {
                    task.run(round);
                    successes++;
                } catch (Exception e) {
                    failure = e;
                }
            }
        }

        void printFailures() {
            if (failure != null) {
                String share = successes == 0 ? "Every round" : (rounds - successes) + " rounds";
                System.out.println(share + " of the " + getName() + " thread failed: " + failure);
            }
        }
    }
}
