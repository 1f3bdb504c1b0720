package dev.shortrace.benchmarks.agent.load;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;

/**
 * The process that is measured. It prints its port, or 0, and keeps a library busy until its input ends. It answers the
 * line {@code count} with the operations so far, and {@code heap} with the bytes in use after a collection.
 */
public final class LoadProcess {
    public static final int THREADS = 4;

    /** Operations between two looks at the shared counters, which would otherwise order the threads. */
    private static final int ROUND = 50;

    private LoadProcess() {}

    public static void main(String[] args) throws Exception {
        LongAdder operations = new LongAdder();
        switch (args[0]) {
            case "JETTY" -> {
                Server server = JettyServer.start(operations);
                answer(((ServerConnector) server.getConnectors()[0]).getLocalPort(), operations);
                server.stop();
            }
            case "H2" -> drive(new H2Load(), operations);
            case "CAFFEINE" -> drive(new CaffeineLoad(), operations);
            default -> drive(new PoolLoad(), operations);
        }
    }

    private static void drive(Load load, LongAdder operations) throws Exception {
        AtomicBoolean running = new AtomicBoolean(true);
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < THREADS; i++) {
            int number = i;
            Thread thread = new Thread(() -> work(load, number, running, operations), "load-" + i);
            threads.add(thread);
            thread.start();
        }
        answer(0, operations);
        running.set(false);
        for (Thread thread : threads) {
            thread.join();
        }
        load.finish(operations.sum());
    }

    private static void work(Load load, int thread, AtomicBoolean running, LongAdder operations) {
        SplittableRandom random = new SplittableRandom(thread);
        try {
            while (running.get()) {
                for (int i = 0; i < ROUND; i++) {
                    load.operate(thread, random);
                }
                operations.add(ROUND);
            }
        } catch (Exception | LinkageError e) {
            System.err.println("the load failed: " + e);
            Runtime.getRuntime().halt(1);
        }
    }

    private static void answer(int port, LongAdder operations) throws IOException {
        System.out.println(port);
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            if (line.equals("heap")) {
                System.gc();
                System.out.println(
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
            } else {
                System.out.println(operations.sum());
            }
        }
    }
}
