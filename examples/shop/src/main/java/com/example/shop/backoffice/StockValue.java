package com.example.shop.backoffice;

import com.example.shop.catalog.Product;
import com.example.shop.catalog.ProductRepository;
import java.util.List;
import org.springframework.stereotype.Service;

/** Correct: a parallel stream changes each product on some thread, and has finished before they are read. */
@Service
class StockValue {
    private final ProductRepository products;

    StockValue(ProductRepository products) {
        this.products = products;
    }

    long afterDepreciation() {
        List<Product> stock = products.findAll();
        stock.parallelStream().forEach(product -> product.setCents(product.getCents() * 9 / 10));
        long cents = 0;
        for (Product product : stock) {
            cents += product.getCents();
        }
        return cents;
    }
}
