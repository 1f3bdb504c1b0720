package com.example.shop.catalog;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.stereotype.Service;

/** Correct: each task fills its own element of the array, and the request waits for all of them on a latch. */
@Service
class Warehouses {
    private static final int COUNT = 3;

    private final Executor executor;

    Warehouses(@Qualifier("applicationTaskExecutor") Executor executor) {
        this.executor = executor;
    }

    int unitsOf(long product) throws InterruptedException {
        int[] units = new int[COUNT];
        CountDownLatch answered = new CountDownLatch(COUNT);
        for (int i = 0; i < COUNT; i++) {
            int warehouse = i;
            executor.execute(() -> {
                units[warehouse] = (int) (product * (warehouse + 3) % 11);
                answered.countDown();
            });
        }
        answered.await();
        int total = 0;
        for (int count : units) {
            total += count;
        }
        return total;
    }
}
