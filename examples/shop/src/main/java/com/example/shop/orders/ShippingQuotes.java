package com.example.shop.orders;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.stereotype.Service;

/** Bug: the carriers are asked in parallel, and all their answers go into one {@code ArrayList}. */
@Service
class ShippingQuotes {
    private final Carriers carriers;
    private final Executor executor;

    ShippingQuotes(Carriers carriers, @Qualifier("applicationTaskExecutor") Executor executor) {
        this.carriers = carriers;
        this.executor = executor;
    }

    List<String> collect(int grams) {
        List<String> quotes = new ArrayList<>();
        List<CompletableFuture<Void>> calls = new ArrayList<>();
        for (Carriers.Carrier carrier : carriers.all()) {
            Runnable call = () -> quotes.add(carrier.quote(grams)); // race: fan-out-into-one-list
            calls.add(CompletableFuture.runAsync(call, executor));
        }
        calls.forEach(CompletableFuture::join);
        return quotes;
    }
}
