package example.hangs;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Threads that wait for long, and mostly for each other, and are not deadlocked. */
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"}) // The program ends before they go on.
final class Stalls {
    private static final long HOUR = TimeUnit.HOURS.toMillis(1);

    private Stalls() {}

    static final class Slow {
        static {
            sleep(HOUR);
        }
    }

    static void start() {
        Lock a = new ReentrantLock();
        Lock b = new ReentrantLock();
        Scene.start("tryLock", scene -> LockHangs.lockBoth(a, b, scene), scene -> {
            b.lock();
            scene.meet();
            a.tryLock(1, TimeUnit.HOURS);
        });
        holding("timedJoin", scene -> scene.threads.get(1).join(HOUR));
        holding("semaphore", scene -> new Semaphore(0).acquire());
        Scene.start("slowClass", scene -> new Slow().toString(), scene -> new Slow().toString());
        releasedForWait();
        formerReader();
        takingTurns();
    }

    static void sleep(long millis) {
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        while (System.nanoTime() - end < 0) {
            LockSupport.parkNanos(end - System.nanoTime());
        }
    }

    /** One thread does this while it holds a monitor that the other wants. */
    private static void holding(String name, Scene.Part part) {
        Object monitor = new Object();
        Scene.Part holder = scene -> {
            synchronized (monitor) {
                scene.meet();
                part.play(scene);
            }
        };
        Scene.start(name, holder, scene -> LockHangs.nest(new Object(), monitor, scene));
    }

    /** The stack of each still has the frame that locked the monitor. */
    private static void releasedForWait() {
        Object monitor = new Object();
        Scene.Part waiter = scene -> {
            synchronized (monitor) {
                monitor.wait();
            }
        };
        Scene.start("waiters", waiter, waiter);
    }

    private static void formerReader() {
        ReentrantReadWriteLock shared = new ReentrantReadWriteLock();
        Lock other = new ReentrantLock();
        shared.readLock().lock();
        Scene.start("formerReader", scene -> LockHangs.lockBoth(other, shared.writeLock(), scene), scene -> {
            shared.readLock().lock();
            shared.readLock().unlock();
            scene.meet();
            other.lock();
        });
    }

    /** At nearly every moment each of them holds a lock or wants one. */
    private static void takingTurns() {
        Lock[] locks = {new ReentrantLock(true), new ReentrantLock(true)};
        Scene.Part part = scene -> {
            for (int turn = 0; ; turn++) {
                locks[turn % 2].lock();
                Thread.sleep(2);
                locks[turn % 2].unlock();
            }
        };
        Scene.start("turns", part, part, part, part, part, part);
    }
}
