package example.constructs;

import static example.constructs.Catalogue.handOver;
import static example.constructs.Catalogue.poll;
import static example.constructs.Catalogue.start;
import static example.constructs.Catalogue.together;
import static example.constructs.Catalogue.until;

import example.constructs.Catalogue.Step;
import example.untraced.Gate;
import example.untraced.Library;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Supplier;

/** The locks of {@code java.util.concurrent}. */
final class LockConstructs {
    private static final String FLAG = "example\\.constructs\\.Flag\\.set@\\d+";

    private LockConstructs() {}

    static void addTo(Catalogue all) {
        reentrantLocks(all);
        readWriteLocks(all);
        all.add("LockSupport", probe -> {
            Gate unparked = new Gate();
            Thread thread = start(() -> {
                unparked.await();
                LockSupport.parkNanos(1);
                probe.read();
            });
            probe.before();
            LockSupport.unpark(thread);
            unparked.open();
            probe.after();
            thread.join();
        });
        all.add("hasQueuedThreads", probe -> {
            Semaphore semaphore = new Semaphore(0);
            handOver(probe, semaphore::acquire, () -> {
                until(semaphore::hasQueuedThreads);
                semaphore.release();
            });
        });
        all.add("own AbstractQueuedSynchronizer", probe -> {
            Latch latch = new Latch();
            handOver(probe, () -> latch.releaseShared(1), () -> latch.acquireShared(1));
        });
    }

    private static void reentrantLocks(Catalogue all) {
        for (boolean fair : new boolean[] {false, true}) {
            all.add(fair ? "fair ReentrantLock" : "ReentrantLock", probe -> {
                Lock lock = new ReentrantLock(fair);
                underLocks(probe, lock, lock);
            });
        }
        all.add("tryLock and re-entry", probe -> {
            ReentrantLock lock = new ReentrantLock();
            Flag flag = new Flag();
            poll(probe, () -> set(lock, flag), () -> {
                if (!lock.tryLock(1, TimeUnit.SECONDS)) {
                    return false;
                }
                try {
                    return isSet(lock, flag);
                } finally {
                    lock.unlock();
                }
            });
        });
        all.add("Condition", probe -> {
            Lock lock = new ReentrantLock();
            Condition condition = lock.newCondition();
            Gate waiting = new Gate();
            Step signal = () -> {
                waiting.await();
                lock.lock();
                condition.signal();
                lock.unlock();
            };
            handOver(probe, signal, () -> {
                lock.lock();
                waiting.open();
                condition.await();
                lock.unlock();
            });
        });
        all.add("lock that outlives its method", probe -> {
            Lock lock = new ReentrantLock();
            Library library = new Library();
            Supplier<Lock> locker = () -> {
                lock.lock();
                return lock;
            };
            poll(probe, () -> library.between(locker, true), () -> library.between(locker, false));
        });
        all.add("isLocked", probe -> {
            ReentrantLock lock = new ReentrantLock();
            Gate seen = new Gate();
            Step hold = () -> {
                lock.lock();
                seen.await();
                lock.unlock();
            };
            handOver(probe, hold, () -> {
                until(lock::isLocked);
                seen.open();
            });
        });
    }

    private static void readWriteLocks(Catalogue all) {
        all.add("ReentrantReadWriteLock", probe -> {
            ReadWriteLock lock = new ReentrantReadWriteLock();
            underLocks(probe, lock.writeLock(), lock.readLock());
        });
        all.add("write under a read lock", FLAG, probe -> {
            ReadWriteLock lock = new ReentrantReadWriteLock();
            Flag flag = new Flag();
            Lock second = probe.racy ? lock.readLock() : lock.writeLock();
            DataConstructs.apart(() -> isSet(lock.readLock(), flag), () -> set(second, flag));
        });
        all.add("StampedLock", probe -> {
            StampedLock lock = new StampedLock();
            underLocks(probe, lock.asWriteLock(), lock.asReadLock());
        });
        all.add("optimistic read that is validated twice", FLAG, probe -> {
            StampedLock lock = new StampedLock();
            Flag flag = new Flag();
            DataConstructs.apart(
                    () -> {
                        readOptimistically(lock, flag);
                        if (probe.racy) {
                            flag.isSet();
                        }
                    },
                    () -> set(lock.asWriteLock(), flag));
        });
        all.add("optimistic read across methods", FLAG, probe -> {
            StampedLock lock = new StampedLock();
            Flag flag = new Flag();
            Gate begun = new Gate();
            Gate written = new Gate();
            Step write = () -> {
                begun.await();
                set(lock.asWriteLock(), flag);
                written.open();
            };
            together(write, () -> {
                long stamp = probe.racy ? 0 : stampOf(lock);
                begun.open();
                written.await();
                if (flag.isSet() && lock.validate(stamp)) {
                    throw new AssertionError("the write went unnoticed");
                }
            });
        });
    }

    private static long stampOf(StampedLock lock) {
        return lock.tryOptimisticRead();
    }

    private static boolean readOptimistically(StampedLock lock, Flag flag) {
        long stamp = lock.tryOptimisticRead();
        return lock.validate(stamp) && !flag.isSet() && lock.validate(stamp);
    }

    private static void underLocks(Probe probe, Lock forWrite, Lock forRead) throws InterruptedException {
        Flag flag = new Flag();
        poll(probe, () -> set(forWrite, flag), () -> isSet(forRead, flag));
    }

    private static void set(Lock lock, Flag flag) {
        lock.lock();
        try {
            flag.set();
        } finally {
            lock.unlock();
        }
    }

    private static boolean isSet(Lock lock, Flag flag) throws InterruptedException {
        lock.lockInterruptibly();
        try {
            return flag.isSet();
        } finally {
            lock.unlock();
        }
    }

    private static final class Latch extends AbstractQueuedSynchronizer {
        @Override
        protected int tryAcquireShared(int ignored) {
            return getState() == 1 ? 1 : -1;
        }

        @Override
        protected boolean tryReleaseShared(int ignored) {
            setState(1);
            return true;
        }
    }
}
