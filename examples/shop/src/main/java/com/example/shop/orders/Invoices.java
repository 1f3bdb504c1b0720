package com.example.shop.orders;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Service;

/** Correct: the {@code @Async} method fills in the draft, and its caller waits for the future before reading it. */
@Service
class Invoices {
    static class Invoice {
        final List<String> lines = new ArrayList<>();
        int cents;
    }

    @Async
    CompletableFuture<Invoice> complete(Invoice draft) {
        draft.lines.add("Total: " + draft.cents + " cents");
        return CompletableFuture.completedFuture(draft);
    }
}
