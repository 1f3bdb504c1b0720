package com.example.shop.orders;

import jakarta.annotation.PostConstruct;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.springframework.stereotype.Component;

/** Bug: many requests can hold the read lock at once, and {@code redeem} writes under it. */
@Component
public class Coupons {
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private final Map<String, Coupon> coupons = new HashMap<>();

    private static class Coupon {
        int percent;
        int uses;
    }

    @PostConstruct
    void offerWelcomeCoupon() {
        offer("WELCOME", 10);
    }

    public void offer(String code, int percent) {
        Coupon coupon = new Coupon();
        coupon.percent = percent;
        lock.writeLock().lock();
        try {
            coupons.put(code, coupon);
        } finally {
            lock.writeLock().unlock();
        }
    }

    /** Returns the discount in percent. */
    int redeem(String code) {
        lock.readLock().lock();
        try {
            Coupon coupon = coupons.get(code);
            if (coupon == null) {
                return 0;
            }
            coupon.uses++; // race: write-under-read-lock
            return coupon.percent;
        } finally {
            lock.readLock().unlock();
        }
    }
}
