package com.example.shop.catalog;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Service;

/** Bug: the cache is a plain {@code HashMap} that all requests share. */
@Service
class Search {
    private static final int MAX_CACHED = 200;

    private final Map<String, List<String>> cache = new HashMap<>();
    private final ProductRepository products;

    Search(ProductRepository products) {
        this.products = products;
    }

    List<String> find(String text) {
        List<String> names = cache.get(text); // race: map-as-cache
        if (names == null) {
            names = List.copyOf(products.namesContaining(text));
            if (cache.size() >= MAX_CACHED) { // race: map-as-cache
                cache.clear(); // race: map-as-cache
            }
            cache.put(text, names); // race: map-as-cache
        }
        return names;
    }
}
