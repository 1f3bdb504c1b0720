package example.programs;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.StampedLock;

/**
 * Race-free threads that pass objects around as fast as they can. The first argument is the number of rounds of each. With
 * a second, they keep all the objects alive.
 */
public final class Busy {
    private static final int THREADS = 3;

    private final BlockingQueue<int[]> queue = new ArrayBlockingQueue<>(THREADS);
    private final List<int[]> list = new ArrayList<>();
    private final StampedLock stamped = new StampedLock();
    private int guarded;
    private long total;

    private Busy() {}

    public static void main(String[] args) throws InterruptedException {
        Busy busy = new Busy();
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < THREADS; i++) {
            Thread thread = new Thread(() -> busy.work(Integer.parseInt(args[0]), args.length > 1));
            threads.add(thread);
            thread.start();
        }
        for (Thread thread : threads) {
            thread.join();
        }
        System.out.println(busy.total + " " + busy.guarded);
    }

    private void work(int rounds, boolean keep) {
        List<int[]> kept = new ArrayList<>();
        for (int round = 0; round < rounds; round++) {
            queue.add(new int[] {0});
            int[] cell = queue.remove();
            cell[0]++;
            if (keep) {
                kept.add(cell);
            }
            synchronized (list) {
                list.add(cell);
            }
            synchronized (list) {
                total += list.remove(0)[0];
            }
            long stamp = stamped.writeLock();
            guarded++;
            stamped.unlockWrite(stamp);
            stamp = stamped.tryOptimisticRead();
            if (peek() == 0 && stamped.validate(stamp)) {
                throw new AssertionError();
            }
            stamped.validate(stamp);
        }
    }

    private int peek() {
        return guarded;
    }
}
