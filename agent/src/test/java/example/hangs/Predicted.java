package example.hangs;

import example.untraced.Gate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** Takes three kinds of lock in both orders, first without harm and then so that it hangs, and exits at once. */
public final class Predicted {
    private Predicted() {}

    interface Nesting {
        void nest(Pair outer, Pair inner, Runnable between);
    }

    static final class Pair {
        final Lock lock = new ReentrantLock();

        synchronized void method(Pair inner, Runnable between) {
            between.run();
            inner.inner();
        }

        synchronized void inner() {
            Thread.onSpinWait();
        }

        void block(Pair inner, Runnable between) {
            synchronized (this) {
                between.run();
                synchronized (inner) {
                    Thread.onSpinWait();
                }
            }
        }

        @SuppressWarnings("LockNotBeforeTry") // Nothing here throws.
        void locks(Pair inner, Runnable between) {
            lock.lock();
            between.run();
            inner.lock.lock();
            inner.lock.unlock();
            lock.unlock();
        }
    }

    public static void main(String[] args) throws InterruptedException {
        List<Thread> threads = new ArrayList<>();
        for (Nesting nesting : List.<Nesting>of(Pair::method, Pair::block, Pair::locks)) {
            threads.addAll(invert(nesting).threads);
        }
        for (Thread thread : threads) {
            while (!isStuck(thread)) {
                Thread.sleep(5);
            }
        }
    }

    private static Scene invert(Nesting nesting) {
        Pair a = new Pair();
        Pair b = new Pair();
        Gate firstDone = new Gate();
        Gate secondDone = new Gate();
        Phaser bothHold = new Phaser(2);
        Scene.Part first = scene -> {
            nesting.nest(a, b, () -> {});
            firstDone.open();
            secondDone.await();
            nesting.nest(a, b, bothHold::arriveAndAwaitAdvance);
        };
        return Scene.start("inversion", first, scene -> {
            firstDone.await();
            nesting.nest(b, a, () -> {});
            secondDone.open();
            nesting.nest(b, a, bothHold::arriveAndAwaitAdvance);
        });
    }

    private static boolean isStuck(Thread thread) {
        StackTraceElement[] stack = thread.getStackTrace();
        return thread.getState() == Thread.State.BLOCKED
                ? stack.length > 0 && stack[0].getMethodName().matches("inner|block")
                : thread.getState() == Thread.State.WAITING
                        && String.valueOf(LockSupport.getBlocker(thread)).contains("ReentrantLock");
    }
}
