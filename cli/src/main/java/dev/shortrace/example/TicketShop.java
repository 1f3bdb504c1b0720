package dev.shortrace.example;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** Sells tickets from several threads. It has three races; its stock and its takings are safe. */
final class TicketShop {
    private final AtomicInteger stock = new AtomicInteger(500);
    private final Map<String, Integer> priceCache = new HashMap<>();
    private int visits;
    private int discountPercent;
    private String status = "open";
    private long takings;

    /** Two races that any detector finds: a lost update, and a cache that is not thread-safe. */
    int quote(String show) {
        visits++;
        Integer price = priceCache.get(show);
        if (price == null) {
            price = 10 * show.length();
            priceCache.put(show, price);
        }
        return price;
    }

    /** The discount is set outside the lock. */
    void startSale(int percent) {
        discountPercent = percent;
        synchronized (this) {
            status = "sale";
        }
    }

    /** When this takes the lock after {@link #startSale} has, the lock hides their race from {@code hb}. */
    void checkOut(int price) {
        synchronized (this) {
            status = "selling";
        }
        int due = price - price * discountPercent / 100;
        if (stock.decrementAndGet() >= 0) {
            collect(due);
        }
    }

    synchronized String summary() {
        return status + ": " + visits + " visits, takings of " + takings;
    }

    private synchronized void collect(int amount) {
        takings += amount;
    }
}
