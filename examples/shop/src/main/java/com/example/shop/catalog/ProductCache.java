package com.example.shop.catalog;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.time.Duration;
import org.springframework.stereotype.Component;

/** Correct: one request loads a product, and Caffeine hands it to the others, which only read it. */
@Component
public class ProductCache {
    private final LoadingCache<Long, Product> cache;

    ProductCache(ProductRepository products) {
        cache = Caffeine.newBuilder()
                .maximumSize(1000)
                .expireAfterWrite(Duration.ofSeconds(10))
                .build(products::find);
    }

    public Product get(long id) {
        return cache.get(id);
    }
}
