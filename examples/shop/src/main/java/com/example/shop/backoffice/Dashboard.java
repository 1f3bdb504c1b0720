package com.example.shop.backoffice;

import com.example.shop.catalog.PageViews;
import com.example.shop.catalog.PriceAlerts;
import com.example.shop.catalog.Ratings;
import com.example.shop.orders.Inventory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.stereotype.Service;

/** Correct: the stages of a {@code CompletableFuture} fill in one object in turn, and Spring then writes it as JSON. */
@Service
class Dashboard {
    private final PageViews views;
    private final Ratings ratings;
    private final PriceAlerts alerts;
    private final Inventory inventory;
    private final Sales sales;
    private final Executor executor;

    Dashboard(
            PageViews views,
            Ratings ratings,
            PriceAlerts alerts,
            Inventory inventory,
            Sales sales,
            @Qualifier("applicationTaskExecutor") Executor executor) {
        this.views = views;
        this.ratings = ratings;
        this.alerts = alerts;
        this.inventory = inventory;
        this.sales = sales;
        this.executor = executor;
    }

    static class Figures {
        private final Map<String, Long> counts = new LinkedHashMap<>();
        private List<String> priceAlerts;

        public Map<String, Long> getCounts() {
            return counts;
        }

        public List<String> getPriceAlerts() {
            return priceAlerts;
        }
    }

    CompletableFuture<Figures> figures() {
        return CompletableFuture.supplyAsync(this::catalogFigures, executor).thenApplyAsync(this::addOrders, executor);
    }

    private Figures catalogFigures() {
        Figures figures = new Figures();
        figures.counts.put("views", views.count());
        figures.counts.put("fiveStarVotes", (long) ratings.votes(5));
        figures.priceAlerts = alerts.describe();
        return figures;
    }

    private Figures addOrders(Figures figures) {
        figures.counts.put("reservedUnits", inventory.reserved());
        figures.counts.put("salesCents", sales.cents());
        return figures;
    }
}
