package dev.shortrace.benchmarks.service;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/** A light load. Each client sends at random moments, has one request open at a time, and catches up when it is late. */
final class Customers implements AutoCloseable {
    /** Requests in this first stretch load classes, so their latency is left out. */
    private static final Duration COLD = Duration.ofSeconds(10);

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final List<Long> latencies = Collections.synchronizedList(new ArrayList<>());
    private final LongAdder sent = new LongAdder();
    private final LongAdder failed = new LongAdder();
    private final long began = System.nanoTime();
    private final ExecutorService clients;

    /** The same seed gives the same requests at the same moments. */
    Customers(Traffic traffic, int port, Scenario scenario, long seed) {
        clients = Executors.newFixedThreadPool(scenario.clients);
        SplittableRandom seeds = new SplittableRandom(seed);
        double meanPause = 1e9 * scenario.clients / scenario.requestsPerSecond;
        for (int i = 0; i < scenario.clients; i++) {
            SplittableRandom random = seeds.split();
            clients.execute(() -> shop(traffic, port, random, meanPause));
        }
    }

    double seconds() {
        return (System.nanoTime() - began) / 1e9;
    }

    long sent() {
        return sent.sum();
    }

    /** The planted bugs are real, so a request may fail. */
    long failed() {
        return failed.sum();
    }

    /** The 99th percentile of the time from sending a request to its answer, in milliseconds. */
    OptionalDouble slowMillis() {
        List<Long> all = List.copyOf(latencies);
        return all.stream()
                .sorted()
                .skip(all.size() * 99L / 100)
                .mapToDouble(nanos -> nanos / 1e6)
                .findFirst();
    }

    @Override
    public void close() {
        clients.shutdownNow();
    }

    private void shop(Traffic traffic, int port, SplittableRandom random, double meanPause) {
        try {
            long due = began;
            while (!Thread.currentThread().isInterrupted()) {
                due += (long) (random.nextExponential() * meanPause);
                TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
                send(traffic.next(random, port));
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private void send(HttpRequest request) throws InterruptedException {
        long start = System.nanoTime();
        try {
            if (http.send(request, HttpResponse.BodyHandlers.discarding()).statusCode() != 200) {
                failed.increment();
            }
        } catch (IOException e) {
            failed.increment();
        }
        sent.increment();
        if (start - began > COLD.toNanos()) {
            latencies.add(System.nanoTime() - start);
        }
    }
}
