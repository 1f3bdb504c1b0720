package com.example.shop.orders;

import jakarta.annotation.PreDestroy;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.springframework.stereotype.Service;

/** Correct: the request fills in a charge, an executor completes it, and the request waits before it reads it. */
@Service
class Payments {
    private final ExecutorService gateway = Executors.newFixedThreadPool(2);

    private static class Charge {
        int cents;
        String reference;
    }

    String charge(int cents) throws InterruptedException, ExecutionException {
        Charge charge = new Charge();
        charge.cents = cents;
        Future<?> done = gateway.submit(() -> {
            charge.reference = "PAY-" + charge.cents + "-" + System.nanoTime();
        });
        done.get();
        return charge.reference;
    }

    @PreDestroy
    void stop() {
        gateway.shutdown();
    }
}
