package com.example.shop.catalog;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.stereotype.Component;

/** Correct: an alert is filled in before it is added to a copy-on-write list, and is only read afterwards. */
@Component
public class PriceAlerts {
    private static final Duration LIFETIME = Duration.ofMinutes(1);

    private final List<Alert> alerts = new CopyOnWriteArrayList<>();

    private static class Alert {
        String customer;
        long product;
        Instant expiry;
    }

    void subscribe(String customer, long product) {
        Alert alert = new Alert();
        alert.customer = customer;
        alert.product = product;
        alert.expiry = Instant.now().plus(LIFETIME);
        alerts.removeIf(old -> old.expiry.isBefore(Instant.now()));
        alerts.add(alert);
    }

    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        for (Alert alert : alerts) {
            lines.add(alert.customer + " watches product " + alert.product);
        }
        return lines;
    }
}
