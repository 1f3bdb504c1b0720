package com.example.shop.catalog;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.springframework.stereotype.Component;

/** Correct: visits pass from one request to another through a deque that is only used under its lock. */
@Component
class RecentlyViewed {
    private static final int KEPT = 5;

    private final Lock lock = new ReentrantLock();
    private final Deque<Visit> visits = new ArrayDeque<>();

    private static class Visit {
        String product;
        Instant time;
    }

    void add(Product product) {
        Visit visit = new Visit();
        visit.product = product.getName();
        visit.time = Instant.now();
        lock.lock();
        try {
            visits.addFirst(visit);
            if (visits.size() > KEPT) {
                visits.removeLast();
            }
        } finally {
            lock.unlock();
        }
    }

    List<String> describe() {
        List<Visit> copy;
        lock.lock();
        try {
            copy = new ArrayList<>(visits);
        } finally {
            lock.unlock();
        }
        return copy.stream().map(visit -> visit.product + " at " + visit.time).toList();
    }
}
