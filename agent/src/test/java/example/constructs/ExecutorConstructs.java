package example.constructs;

import static example.constructs.Catalogue.handOver;

import example.untraced.Gate;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Tasks and their results. Workers are running before each hand-over, so that their start orders nothing. */
final class ExecutorConstructs {
    private ExecutorConstructs() {}

    static void addTo(Catalogue all) {
        executor(all, "ThreadPoolExecutor", () -> Executors.newFixedThreadPool(1));
        executor(all, "cached thread pool", Executors::newCachedThreadPool);
        executor(all, "ScheduledThreadPoolExecutor", () -> Executors.newScheduledThreadPool(1));
        executor(all, "ForkJoinPool", () -> new ForkJoinPool(2));
        all.add("common pool", probe -> submit(probe, ForkJoinPool.commonPool()::execute));
        all.add("CompletableFuture.runAsync", probe -> submit(probe, CompletableFuture::runAsync));
        all.add("CompletableFuture.complete", probe -> {
            CompletableFuture<String> future = new CompletableFuture<>();
            CompletableFuture<String> dependent = future.thenApplyAsync(String::trim);
            handOver(probe, () -> future.complete("a"), dependent::join);
        });
        all.add("Timer", probe -> {
            Timer timer = new Timer();
            submit(probe, task -> timer.schedule(timerTask(task), 0));
            timer.cancel();
        });
        all.add("SubmissionPublisher", probe -> {
            try (SubmissionPublisher<Runnable> publisher = new SubmissionPublisher<>()) {
                publisher.consume(Runnable::run);
                submit(probe, publisher::submit);
            }
        });
        all.add("ForkJoinTask.fork", probe -> {
            ForkJoinPool pool = new ForkJoinPool(2);
            Future<?> forker = pool.submit(
                    () -> submit(probe, task -> ForkJoinTask.adapt(task).fork()));
            while (!forker.isDone()) {
                // The pool may leave a forked task to its forker, who never joins it, so the other worker is prodded.
                pool.execute(() -> {});
                Thread.sleep(1);
            }
            pool.shutdown();
        });
        all.add("parallel stream", "int\\[]@\\d+\\[0]", ExecutorConstructs::parallelStream);
    }

    static void executor(Catalogue all, String name, Supplier<ExecutorService> supplier) {
        all.add(name + " submit", probe -> {
            ExecutorService executor = supplier.get();
            submit(probe, executor::execute);
            executor.shutdown();
        });
        all.add(name + " Future.get", probe -> {
            ExecutorService executor = supplier.get();
            Future<?> future = executor.submit(probe::write);
            if (!probe.racy) {
                future.get();
            }
            probe.read();
            executor.shutdown();
        });
        all.add(name + " awaitTermination", probe -> {
            ExecutorService executor = supplier.get();
            executor.execute(probe::write);
            executor.shutdown();
            executor.awaitTermination(probe.racy ? 0 : 1, TimeUnit.HOURS);
            probe.read();
        });
    }

    private static void submit(Probe probe, Consumer<Runnable> executor) {
        Gate warm = new Gate();
        executor.accept(warm::open);
        warm.await();
        Gate done = new Gate();
        probe.before();
        executor.accept(() -> {
            probe.read();
            done.open();
        });
        probe.after();
        done.await();
    }

    /** The gates make the two elements run in two threads at once. */
    private static void parallelStream(Probe probe) {
        int[] cells = {1, 1};
        Gate[] arrived = {new Gate(), new Gate()};
        IntStream.range(0, 2).parallel().forEach(i -> {
            cells[probe.racy ? 0 : i]++;
            arrived[i].open();
            arrived[1 - i].await();
        });
        if (cells[0] + cells[1] < 3) {
            throw new AssertionError("the stream did not run");
        }
    }

    private static TimerTask timerTask(Runnable task) {
        return new TimerTask() {
            @Override
            public void run() {
                task.run();
            }
        };
    }
}
