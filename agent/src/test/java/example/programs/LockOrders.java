package example.programs;

import example.constructs.Catalogue.Step;
import example.untraced.Framework;
import example.untraced.Gate;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Pairs of threads that take two locks in opposite orders, one thread after the other. Threads are named for the case. */
public final class LockOrders {
    private LockOrders() {}

    /** Takes two locks. */
    private interface Nesting<L> {
        void nest(L outer, L inner) throws InterruptedException;
    }

    public static void main(String[] args) throws InterruptedException {
        invert("monitors", new Object(), new Object(), (a, b) -> monitors(a, b, () -> {}));
        invert("printing inside", new Object(), new Object(), (a, b) -> monitors(a, b, () -> System.out.print("")));
        invert("locks", new ReentrantLock(), new ReentrantLock(), LockOrders::locks);
        ReadWriteLock[] pair = {new ReentrantReadWriteLock(), new ReentrantReadWriteLock()};
        invert("write locks", pair[0], pair[1], (a, b) -> locks(a.writeLock(), b.writeLock()));

        invert("printing before", new Object(), new Object(), (a, b) -> {
            System.out.print("");
            synchronized (a) {
                synchronized (b) {
                    b.notify();
                }
            }
            System.out.print("");
        });
        invert("library", new Object(), new Object(), Framework::nest);
        ReadWriteLock[] other = {new ReentrantReadWriteLock(), new ReentrantReadWriteLock()};
        invert("read then write", other[0], other[1], (a, b) -> {
            a.readLock().lock();
            b.writeLock().lock();
            b.writeLock().unlock();
            a.readLock().unlock();
        });
        Object[] same = {new Object(), new Object()};
        invert("back from a wait", same[0], same[1], (a, b) -> {
            synchronized (same[0]) {
                synchronized (same[1]) {
                    same[0].wait(1);
                }
            }
        });

        ReadWriteLock[] read = {new ReentrantReadWriteLock(), new ReentrantReadWriteLock()};
        invert("read locks", read[0], read[1], (a, b) -> {
            a.readLock().lock();
            b.readLock().lock();
            b.readLock().unlock();
            a.readLock().unlock();
        });
        invert("tryLock", new ReentrantLock(), new ReentrantLock(), (a, b) -> {
            a.lock();
            if (b.tryLock()) {
                b.unlock();
            }
            a.unlock();
        });
        Object outer = new Object();
        invert("outer lock", new Object(), new Object(), (a, b) -> {
            synchronized (outer) {
                monitors(a, b, () -> {});
            }
        });
        Object[] joined = {new Object(), new Object()};
        Thread first = new Thread(() -> monitors(joined[0], joined[1], () -> {}), "join");
        first.start();
        first.join();
        monitors(joined[1], joined[0], () -> {});
    }

    private static void monitors(Object outer, Object inner, Runnable inside) {
        synchronized (outer) {
            synchronized (inner) {
                inside.run();
            }
        }
    }

    private static void locks(Lock outer, Lock inner) {
        outer.lock();
        inner.lock();
        inner.unlock();
        outer.unlock();
    }

    private static <L> void invert(String name, L a, L b, Nesting<L> nesting) throws InterruptedException {
        Gate first = new Gate();
        Gate second = new Gate();
        Gate done = new Gate();
        first.open();
        Thread one = start(name, first, () -> nesting.nest(a, b), second);
        Thread other = start(name, second, () -> nesting.nest(b, a), done);
        one.join();
        other.join();
    }

    private static Thread start(String name, Gate before, Step step, Gate after) {
        Thread thread = new Thread(
                () -> {
                    Framework.pass(before);
                    try {
                        step.run();
                    } catch (Exception e) {
                        throw new AssertionError(e);
                    }
                    after.open();
                },
                name);
        thread.start();
        return thread;
    }
}
