package com.example.shop.catalog;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Bug: the field is not volatile, so a request may see old rates, or a map that is not yet filled. */
@Component
class ExchangeRates {
    private Map<String, Double> rates = Map.of();

    @Scheduled(fixedRate = 3, timeUnit = TimeUnit.SECONDS)
    void refresh() {
        Map<String, Double> fresh = new HashMap<>(); // race: scheduled-refresh
        fresh.put("USD", ThreadLocalRandom.current().nextDouble(1.05, 1.15)); // race: scheduled-refresh
        rates = fresh; // race: scheduled-refresh
    }

    long convert(int cents, String currency) {
        return Math.round(cents * rates.getOrDefault(currency, 1.0)); // race: scheduled-refresh
    }
}
