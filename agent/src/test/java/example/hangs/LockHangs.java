package example.hangs;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Deadlocks on locks. */
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"}) // Nothing here ever goes on.
final class LockHangs {
    private LockHangs() {}

    static final class Account {
        synchronized void transfer(Account to, Scene scene) throws InterruptedException {
            scene.meet();
            to.deposit();
        }

        synchronized void deposit() {
            Thread.onSpinWait();
        }
    }

    static void start() {
        cycles(Thread::new, "");
        Account from = new Account();
        Account to = new Account();
        Scene.start("methods", scene -> from.transfer(to, scene), scene -> to.transfer(from, scene));
        Object object = new Object();
        Scene.start("class", scene -> nest(Account.class, object, scene), scene -> nest(object, Account.class, scene));
        Scene.Part[] philosophers = new Scene.Part[5];
        Object[] forks = {new Object(), new Object(), new Object(), new Object(), new Object()};
        for (int i = 0; i < philosophers.length; i++) {
            int seat = i;
            philosophers[i] = scene -> nest(forks[seat], forks[(seat + 1) % forks.length], scene);
        }
        Scene.start("philosophers", philosophers);
        readLocks();
        joins();
    }

    static void cycles(ThreadFactory threads, String prefix) {
        Object a = new Object();
        Object b = new Object();
        Scene.start(threads, prefix + "monitors", scene -> nest(a, b, scene), scene -> nest(b, a, scene));
        Lock c = new ReentrantLock();
        Lock d = new ReentrantReadWriteLock().writeLock();
        Scene.start(threads, prefix + "locks", scene -> lockBoth(c, d, scene), scene -> lockBoth(d, c, scene));
        afterWait(threads, prefix + "notified", true);
        afterWait(threads, prefix + "unnotified", false);
        afterAwait(threads, prefix + "signalled");
    }

    static void nest(Object outer, Object inner, Scene scene) throws InterruptedException {
        synchronized (outer) { // takes the monitor
            scene.meet();
            synchronized (inner) { // wants the monitor
                Thread.onSpinWait();
            }
        }
    }

    static void lockBoth(Lock outer, Lock inner, Scene scene) throws InterruptedException {
        outer.lock(); // takes the lock
        scene.meet();
        inner.lock(); // wants the lock
    }

    private static void afterWait(ThreadFactory threads, String name, boolean notify) {
        Object outer = new Object();
        Object inner = new Object();
        Scene.Part waiter = scene -> {
            synchronized (outer) {
                synchronized (inner) {
                    scene.meet();
                    inner.wait(); // comes back from wait
                }
            }
        };
        Scene.start(threads, name, waiter, scene -> {
            scene.meet();
            synchronized (inner) {
                if (notify) {
                    inner.notifyAll();
                }
                synchronized (outer) {
                    Thread.onSpinWait();
                }
            }
        });
    }

    private static void afterAwait(ThreadFactory threads, String name) {
        Object outer = new Object();
        Lock inner = new ReentrantLock();
        Condition condition = inner.newCondition();
        Scene.Part waiter = scene -> {
            synchronized (outer) {
                inner.lock();
                scene.meet();
                condition.await(1, TimeUnit.HOURS); // comes back from await
            }
        };
        Scene.start(threads, name, waiter, scene -> {
            scene.meet();
            inner.lock();
            condition.signal();
            synchronized (outer) {
                Thread.onSpinWait();
            }
        });
    }

    private static void readLocks() {
        ReentrantReadWriteLock upgraded = new ReentrantReadWriteLock();
        Scene.start("upgrade", scene -> lockBoth(upgraded.readLock(), upgraded.writeLock(), scene));

        ReentrantReadWriteLock a = new ReentrantReadWriteLock();
        ReentrantReadWriteLock b = new ReentrantReadWriteLock();
        // The lock names only its first reader, which the thread in the cycle then is not.
        a.readLock().lock();
        Scene.start(
                "readers",
                scene -> lockBoth(a.readLock(), b.readLock(), scene),
                scene -> lockBoth(b.writeLock(), a.writeLock(), scene));

        ReentrantReadWriteLock shared = new ReentrantReadWriteLock();
        Lock other = new ReentrantLock();
        Scene.Part writer = scene -> {
            scene.meet();
            shared.writeLock().lock();
        };
        Scene.start("queued", scene -> lockBoth(shared.readLock(), other, scene), writer, scene -> {
            other.lock();
            scene.meet();
            while (!shared.hasQueuedThreads()) {
                Thread.sleep(5);
            }
            shared.readLock().lock();
        });
    }

    private static void joins() {
        Object monitor = new Object();
        Scene.Part joiner = scene -> {
            synchronized (monitor) {
                scene.meet();
                scene.threads.get(1).join();
            }
        };
        Scene.start("join", joiner, scene -> nest(new Object(), monitor, scene));
    }
}
