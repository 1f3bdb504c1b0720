package com.example.shop.catalog;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** An endpoint with no bug and no shared state: one query, one log line and JSON. The agent's cost is measured on it. */
@RestController
class ProductApi {
    private static final Logger LOG = LoggerFactory.getLogger(ProductApi.class);

    private final ProductRepository products;

    ProductApi(ProductRepository products) {
        this.products = products;
    }

    @GetMapping("/api/products/{id}")
    Product product(@PathVariable long id) {
        LOG.info("Serving product {}", id);
        return products.find(id);
    }
}
