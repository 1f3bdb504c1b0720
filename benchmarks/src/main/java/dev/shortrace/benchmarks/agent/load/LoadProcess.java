package dev.shortrace.benchmarks.agent.load;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;

/**
 * The process that is measured. It prints its port, or 0, and runs until its input ends. It answers the line {@code
 * heap} with the bytes in use after a collection, and {@code work}, {@code count} and {@code rest} with the operations so
 * far.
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
                answer(((ServerConnector) server.getConnectors()[0]).getLocalPort(), new Throttle(), operations);
                server.stop();
            }
            case "H2" -> drive(new H2Load(), operations);
            case "CAFFEINE" -> drive(new CaffeineLoad(), operations);
            default -> drive(new PoolLoad(), operations);
        }
    }

    private static void drive(Load load, LongAdder operations) throws Exception {
        Throttle throttle = new Throttle();
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < THREADS; i++) {
            int number = i;
            Thread thread = new Thread(() -> work(load, number, throttle, operations), "load-" + i);
            threads.add(thread);
            thread.start();
        }
        answer(0, throttle, operations);
        throttle.end();
        for (Thread thread : threads) {
            thread.join();
        }
        load.finish(operations.sum());
    }

    private static void work(Load load, int thread, Throttle throttle, LongAdder operations) {
        SplittableRandom random = new SplittableRandom(thread);
        try {
            while (throttle.awaitWork()) {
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

    private static void answer(int port, Throttle throttle, LongAdder operations) throws IOException {
        System.out.println(port);
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            if (line.equals("heap")) {
                System.gc();
                System.out.println(
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
            } else {
                throttle.setWorking(!line.equals("rest"));
                System.out.println(operations.sum());
            }
        }
    }
}
