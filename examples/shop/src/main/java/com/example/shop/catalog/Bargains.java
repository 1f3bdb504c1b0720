package com.example.shop.catalog;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Correct: a scheduled task builds a new list, and publishes it through an atomic reference. */
@Component
class Bargains {
    private final AtomicReference<List<Product>> cheapest = new AtomicReference<>(List.of());
    private final ProductRepository products;

    Bargains(ProductRepository products) {
        this.products = products;
    }

    @Scheduled(fixedDelay = 5, timeUnit = TimeUnit.SECONDS)
    void refresh() {
        List<Product> all = products.findAll();
        all.sort(Comparator.comparingInt(Product::getCents));
        cheapest.set(new ArrayList<>(all.subList(0, 3)));
    }

    List<Product> current() {
        return cheapest.get();
    }
}
