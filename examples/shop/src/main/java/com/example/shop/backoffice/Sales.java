package com.example.shop.backoffice;

import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import org.springframework.stereotype.Component;

/** Bug: the map is concurrent, but the totals inside it are not. */
@Component
class Sales {
    private final ConcurrentMap<String, Total> byCategory = new ConcurrentHashMap<>();

    private static class Total {
        long cents;
    }

    void add(String category, int cents) {
        Total total = byCategory.computeIfAbsent(category, key -> new Total());
        total.cents += cents; // race: value-in-concurrent-map
    }

    long cents() {
        long sum = 0;
        for (Total total : byCategory.values()) {
            sum += total.cents; // race: value-in-concurrent-map
        }
        return sum;
    }
}
