package example.programs;

import java.util.concurrent.CyclicBarrier;

/**
 * Only {@code flag} races. The reader touches the payload only after it has seen the flag that the writer set inside its
 * section, so that section cannot be left out. A third thread keeps overwriting the flag, so that a trace which puts the
 * read after the wrong write would show a race on the payload.
 */
public final class RacyFlag {
    private static final int ROUNDS = 300;

    private int flag;
    private int payload;

    private RacyFlag() {}

    public static void main(String[] args) throws InterruptedException {
        CyclicBarrier start = new CyclicBarrier(3);
        RacyFlag[] rounds = new RacyFlag[ROUNDS];
        for (int i = 0; i < ROUNDS; i++) {
            rounds[i] = new RacyFlag();
        }
        Thread[] threads = new Thread[3];
        for (int i = 0; i < threads.length; i++) {
            int role = i;
            threads[i] = new Thread(() -> {
                for (RacyFlag round : rounds) {
                    await(start);
                    for (int attempt = 0; attempt < 300 && round.play(role, attempt); attempt++) {
                        Thread.onSpinWait();
                    }
                }
            });
            threads[i].start();
        }
        for (Thread thread : threads) {
            thread.join();
        }
    }

    /** Returns whether to go on. */
    private boolean play(int role, int attempt) {
        if (role == 0) {
            if (attempt == 0) {
                payload = 1;
            }
            synchronized (this) {
                flag = 1;
            }
        } else if (role == 1) {
            flag = 2;
        } else if (flag == 1) {
            synchronized (this) {
                Thread.onSpinWait();
            }
            return payload == 0;
        }
        return true;
    }

    private static void await(CyclicBarrier barrier) {
        try {
            barrier.await();
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }
}
