package example.programs;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.ReentrantLock;

/** Ten thousand virtual threads, all alive at once, with one race. It reaches Java 21's methods by reflection. */
public final class VirtualThreads {
    private static final int THREADS = 10_000;

    private static int underMonitor;
    private static int underLock;
    private static int unguarded;

    private VirtualThreads() {}

    public static void main(String[] args) throws InterruptedException {
        ReentrantLock lock = new ReentrantLock();
        CountDownLatch allStarted = new CountDownLatch(THREADS);
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < THREADS; i++) {
            threads.add(start(() -> {
                try {
                    allStarted.countDown();
                    allStarted.await();
                    synchronized (VirtualThreads.class) {
                        underMonitor++;
                    }
                    Thread.sleep(1);
                    lock.lock();
                    underLock++;
                    lock.unlock();
                    unguarded = 1;
                } catch (InterruptedException e) {
                    throw new AssertionError(e);
                }
            }));
        }
        for (Thread thread : threads) {
            thread.join();
        }
        System.out.println(underMonitor + " " + underLock + " " + unguarded);
    }

    public static Thread start(Runnable task) {
        try {
            return (Thread)
                    Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, task);
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }

    public static ExecutorService executor() {
        try {
            return (ExecutorService)
                    Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }
}
