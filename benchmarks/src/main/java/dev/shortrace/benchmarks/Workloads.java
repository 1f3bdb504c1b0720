package dev.shortrace.benchmarks;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Writes a well-formed synthetic STD trace to standard output.
 *
 * <p>The arguments are {@code SHAPE EVENTS [SEED]}, where SHAPE is one of:
 *
 * <ul>
 *   <li>stencil: 16 threads sweep two large arrays; few locks, races at the slice borders.
 *   <li>locks: 16 threads, short nested critical sections; two events in five are lock events.
 *   <li>accounts: locks, with 10,000 locks in place of 32.
 *   <li>inversions: accounts, but each pair of locks is taken in either order, which can deadlock.
 *   <li>service: 64 workers, objects that are never used again, a queue, a racy counter.
 *   <li>pinned: service, while one thread holds a lock from the first event to the last.
 *   <li>churn: service, with a new thread for every request.
 * </ul>
 */
public final class Workloads {
    public static final List<String> SHAPES = List.of("stencil", "locks", "service", "pinned", "churn");

    private record Step(String op, String target, int site) {}

    private static final class Worker {
        final ArrayDeque<Step> steps = new ArrayDeque<>();
        String name = "";
        int round;

        void add(String op, String target, int site) {
            steps.add(new Step(op, target, site));
        }

        void update(String variable, int site) {
            add("r", variable, site);
            add("w", variable, site + 1);
        }
    }

    private static final int SLICE = 20_000;

    private final Writer out;
    private final List<String> held = new ArrayList<>();
    private final String shape;
    private final Random random;
    private long remaining;
    private long fresh;

    private Workloads(String shape, long events, long seed, OutputStream sink) {
        out = new BufferedWriter(new OutputStreamWriter(sink, StandardCharsets.US_ASCII), 1 << 16);
        this.shape = shape;
        this.remaining = events;
        this.random = new Random(seed);
    }

    public static void main(String[] args) throws IOException {
        new Workloads(args[0], Long.parseLong(args[1]), args.length > 2 ? Long.parseLong(args[2]) : 1, System.out)
                .run();
    }

    /** Writes a trace with seed 1, and leaves the stream open. */
    public static void write(String shape, long events, OutputStream sink) throws IOException {
        new Workloads(shape, events, 1, sink).run();
    }

    private void run() throws IOException {
        Worker[] workers = new Worker[List.of("service", "pinned", "churn").contains(shape) ? 64 : 16];
        Arrays.setAll(workers, i -> new Worker());
        if (shape.equals("pinned")) {
            emit("T0", new Step("acq", "Lpinned", 1));
        }
        for (Worker worker : workers) {
            start(worker);
        }
        while (remaining > 0) {
            int id = random.nextInt(workers.length);
            Worker worker = workers[id];
            for (int burst = 1 + random.nextInt(40); burst > 0 || holdsBriefly(worker); burst--) {
                if (worker.steps.isEmpty()) {
                    plan(worker, id);
                }
                Step step = worker.steps.element();
                if (step.op.equals("acq") && held.contains(step.target)) {
                    break;
                }
                emit(worker.name, worker.steps.remove());
            }
        }
        out.flush();
    }

    /** A thread is seldom descheduled inside a critical section. */
    private boolean holdsBriefly(Worker worker) {
        for (Step step : worker.steps) {
            if (step.op.equals("acq") || step.op.equals("rel")) {
                return step.op.equals("rel") && random.nextInt(20) > 0;
            }
        }
        return false;
    }

    private void start(Worker worker) throws IOException {
        worker.name = "T" + ++fresh;
        emit("T0", new Step("fork", worker.name, 2));
    }

    private void plan(Worker worker, int id) throws IOException {
        worker.round++;
        switch (shape) {
            case "stencil" -> sweep(worker, id);
            case "locks" -> transfer(worker, 32);
            case "accounts", "inversions" -> transfer(worker, 10_000);
            case "service", "pinned" -> serve(worker);
            case "churn" -> {
                emit("T0", new Step("join", worker.name, 3));
                start(worker);
                serve(worker);
            }
            default -> throw new IllegalArgumentException("unknown shape: " + shape);
        }
    }

    private void sweep(Worker worker, int id) {
        int cell = id * SLICE + worker.round % SLICE;
        int from = worker.round / SLICE % 2;
        for (int offset = 0; offset < 3; offset++) {
            worker.add("r", "V" + from + "[" + (cell + offset) + "]", 10 + offset);
        }
        worker.add("r", "Vstep", 13);
        worker.add("w", "V" + (1 - from) + "[" + (cell + 1) + "]", 14);
        if (worker.round % 500 == 0) {
            worker.add("acq", "Lsum", 15);
            worker.update("Vsum", 16);
            worker.add("rel", "Lsum", 18);
        }
    }

    private void transfer(Worker worker, int accounts) {
        int lower = random.nextInt(accounts - 1);
        int higher = lower + 1 + random.nextInt(accounts - 1 - lower);
        boolean inverted = shape.equals("inversions") && random.nextBoolean();
        int from = inverted ? higher : lower;
        int to = inverted ? lower : higher;
        worker.add("acq", "L" + from, 20);
        worker.add("acq", "L" + to, 21);
        worker.update("Vbalance" + from, 22);
        worker.update("Vbalance" + to, 24);
        worker.add("rel", "L" + to, 26);
        worker.add("rel", "L" + from, 27);
        worker.update("Vown" + worker.name, 28);
        if (random.nextInt(200) == 0) {
            worker.add(random.nextBoolean() ? "r" : "w", "Vaudit", 30);
        }
    }

    private void serve(Worker worker) {
        String request = "V" + ++fresh;
        worker.add("acq", "Lqueue", 40);
        worker.update("Vqueue.size", 41);
        worker.add("rel", "Lqueue", 43);
        for (int field = 0; field < 6; field++) {
            worker.add("r", "Vconfig" + random.nextInt(20), 44);
            worker.add("w", request + ".f" + field, 45);
            worker.add("r", request + ".f" + random.nextInt(field + 1), 46);
        }
        worker.add("acq", "L" + request, 47);
        worker.update(request + ".state", 48);
        worker.add("rel", "L" + request, 50);
        int stripe = random.nextInt(16);
        worker.add("acq", "Lcache" + stripe, 51);
        worker.add(random.nextInt(10) == 0 ? "w" : "r", "Vcache" + stripe + "." + random.nextInt(100), 52);
        worker.add("rel", "Lcache" + stripe, 53);
        if (random.nextInt(100) == 0) {
            worker.update("Vhits", 54);
        }
    }

    private void emit(String thread, Step step) throws IOException {
        if (step.op.equals("acq")) {
            held.add(step.target);
        } else if (step.op.equals("rel")) {
            held.remove(step.target);
        }
        if (remaining-- > 0) {
            out.write(thread + "|" + step.op + "(" + step.target + ")|" + step.site + "\n");
        }
    }
}
