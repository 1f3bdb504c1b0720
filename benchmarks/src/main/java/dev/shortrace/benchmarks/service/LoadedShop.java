package dev.shortrace.benchmarks.service;

import dev.shortrace.benchmarks.agent.Contestant;
import dev.shortrace.benchmarks.agent.HttpClients;
import dev.shortrace.benchmarks.agent.HttpClients.Exchange;
import dev.shortrace.benchmarks.agent.load.Throttle;
import java.io.IOException;
import java.time.Duration;

/** A running shop, with clients that call its plain endpoint as fast as they can during its turn. */
final class LoadedShop implements Contestant {
    private static final Exchange PRODUCT =
            new Exchange("/api/products/3", "{\"id\":3,\"name\":\"Product 3\",\"category\":\"books\",\"cents\":795}");

    private final Throttle throttle = new Throttle();
    private final ShopProcess process;
    private final HttpClients clients;

    LoadedShop(ShopProcess process) {
        this.process = process;
        clients = new HttpClients(process.port, throttle, id -> PRODUCT);
    }

    @Override
    public Work work(Duration time) throws InterruptedException {
        throttle.setWorking(true);
        Thread.sleep(SETTLE_MILLIS);
        long answers = clients.answers();
        long began = System.nanoTime();
        Duration cpu = process.cpu();
        Thread.sleep(time.toMillis());
        Work work = new Work(
                clients.answers() - answers,
                System.nanoTime() - began,
                process.cpu().minus(cpu).toNanos());
        throttle.setWorking(false);
        Thread.sleep(SETTLE_MILLIS);
        return work;
    }

    /** Ends the load, and throws unless every answer was right. */
    void finish() throws IOException, InterruptedException {
        clients.stop();
    }
}
