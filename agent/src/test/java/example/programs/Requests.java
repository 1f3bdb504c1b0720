package example.programs;

import example.untraced.Framework;
import example.untraced.Gate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;

/** Pairs of requests that a framework happens to order. Each field named after a bug races, and no other does. */
public final class Requests {
    private final Framework framework = new Framework();
    private final AtomicLong metric = new AtomicLong();
    private final Map<String, String> sessions = new ConcurrentHashMap<>();
    private final BlockingQueue<String> audit = new LinkedBlockingQueue<>();
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private final Map<String, String> bugInCache = new HashMap<>();

    private int bugInCounter;
    private int bugBetweenMetrics;
    private int bugBetweenOtherKeys;
    private int bugBetweenProducers;
    private int bugHalfLocked;
    private int bugUnderReadLock;
    private int bugInTasks;

    private int locked;
    private int afterOneKey;
    private int afterTicket;
    private int beforeLambda;

    private Requests() {}

    /** An object that requests hand to each other. */
    private static final class Buffer {
        private int uses;
    }

    public static void main(String[] args) throws InterruptedException {
        Requests service = new Requests();
        service.bugs();
        service.handOvers();
        parallelStreams();
    }

    private void bugs() throws InterruptedException {
        twice(() -> bugInCounter++);
        twice(() -> bugInCache.put(Thread.currentThread().getName(), ""));
        twice(() -> {
            metric.incrementAndGet();
            bugBetweenMetrics++;
            metric.incrementAndGet();
        });
        Framework.serveTwice(
                () -> {
                    bugBetweenOtherKeys++;
                    sessions.put("a", "");
                },
                () -> bugBetweenOtherKeys += sessions.getOrDefault("b", "").length());
        twice(() -> {
            audit.add("begun");
            bugBetweenProducers++;
            audit.add("ended");
        });
        Framework.serveTwice(this::lockedIncrement, () -> bugHalfLocked++);
        twice(() -> {
            lock.readLock().lock();
            bugUnderReadLock++;
            lock.readLock().unlock();
        });
        ExecutorService pool = Executors.newFixedThreadPool(2);
        Gate first = new Gate();
        pool.execute(() -> {
            bugInTasks++;
            System.out.print("");
            first.open();
        });
        Framework.pass(first);
        Gate second = new Gate();
        pool.execute(() -> {
            System.out.print("");
            bugInTasks++;
            second.open();
        });
        // A shutdown would order the tasks too, if it came before the second had printed.
        Framework.pass(second);
        pool.shutdown();
        pool.awaitTermination(1, TimeUnit.MINUTES);
    }

    private void handOvers() throws InterruptedException {
        twice(() -> {
            lock.writeLock().lock();
            locked++;
            lock.writeLock().unlock();
        });
        Framework.serveTwice(
                () -> {
                    afterOneKey++;
                    sessions.put("c", "");
                },
                () -> afterOneKey = sessions.get("c").length());
        Framework.serveTwice(
                () -> {
                    afterTicket++;
                    metric.incrementAndGet();
                },
                () -> afterTicket = (int) metric.incrementAndGet());
        framework.giveBack(new Buffer(), buffer -> {});
        twice(() -> {
            Buffer buffer = (Buffer) framework.borrow(Buffer::new);
            buffer.uses++;
            framework.giveBack(buffer, same -> ((Buffer) same).uses = 0);
        });
        twice(() -> framework.visit(buffer -> ((Buffer) buffer).uses++));
        twice(() -> framework.validate(pooled -> ((Buffer) pooled.object()).uses++));
        Gate ran = new Gate();
        beforeLambda++;
        framework.runLater(() -> {
            beforeLambda++;
            ran.open();
        });
        Framework.pass(ran);
        // Nothing that the agent follows hands this one over, but only its maker has used it by then.
        Framework.serveTwice(
                () -> {
                    Buffer made = new Buffer();
                    made.uses = 1;
                    framework.giveBack(Optional.of(made), same -> {});
                },
                () -> ((Buffer) ((Optional<?>) framework.borrow(Buffer::new)).get()).uses++);
    }

    /** The caller may end its wait in several ways, one of them while it is helping the pool. */
    private static void parallelStreams() {
        List<Buffer> buffers = Stream.generate(Buffer::new).limit(64).toList();
        for (int round = 0; round < 300; round++) {
            buffers.parallelStream().forEach(buffer -> {
                buffer.uses++;
                Thread.yield();
            });
            buffers.forEach(buffer -> buffer.uses--);
        }
    }

    private synchronized void lockedIncrement() {
        bugHalfLocked++;
    }

    private static void twice(Runnable request) throws InterruptedException {
        Framework.serveTwice(request, request);
    }
}
