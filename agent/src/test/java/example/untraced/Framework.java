package example.untraced;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What a service's libraries do: they pool objects, run tasks, log and call back, all under locks of their own. */
public final class Framework {
    private final Deque<Object> idle = new ArrayDeque<>();
    private final BlockingQueue<Runnable> tasks = new ArrayBlockingQueue<>(16);

    public Framework() {
        Thread loop = new Thread(() -> {
            try {
                while (true) {
                    tasks.take().run();
                }
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        });
        loop.setDaemon(true);
        loop.start();
    }

    /** Serves two requests, one after the other, in two threads and under one connection's lock. */
    public static void serveTwice(Runnable first, Runnable second) throws InterruptedException {
        Object connection = new Object();
        Gate served = new Gate();
        Thread one = new Thread(() -> {
            synchronized (connection) {
                first.run();
            }
            served.open();
        });
        Thread other = new Thread(() -> {
            served.await();
            synchronized (connection) {
                second.run();
            }
        });
        one.start();
        other.start();
        one.join();
        other.join();
    }

    public synchronized Object borrow(Supplier<Object> factory) {
        return idle.isEmpty() ? factory.get() : idle.pop();
    }

    public synchronized void giveBack(Object object, Consumer<Object> reset) {
        reset.accept(object);
        idle.push(object);
    }

    /** Shows the next idle object to a callback, as a stage of a pipeline does. */
    public synchronized void visit(Consumer<Object> stage) {
        stage.accept(idle.element());
    }

    /** Shows the next idle object to a callback inside a wrapper, as a pool does to have it validated. */
    public synchronized void validate(Consumer<Pooled> check) {
        check.accept(new Pooled(idle.element()));
    }

    /** The pool's wrapper around an object. */
    public record Pooled(Object object) {}

    public synchronized void underItsLock(Runnable callback) {
        callback.run();
    }

    public void runLater(Runnable task) {
        tasks.add(task);
    }

    /** As {@link Gate#await}, whose name would tell the agent that it waits. */
    public static void pass(Gate gate) {
        gate.await();
    }

    /** Takes two locks that the caller cannot see. */
    public static void nest(Object outer, Object inner) {
        synchronized (outer) {
            synchronized (inner) {
                inner.notify();
            }
        }
    }
}
