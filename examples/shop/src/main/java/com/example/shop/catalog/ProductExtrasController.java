package com.example.shop.catalog;

import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/shop/products/{id}")
class ProductExtrasController {
    private static final Logger LOG = LoggerFactory.getLogger(ProductExtrasController.class);

    private final ProductCache products;
    private final Recommendations recommendations;
    private final Warehouses warehouses;
    private final Ratings ratings;
    private final PriceAlerts alerts;

    ProductExtrasController(
            ProductCache products,
            Recommendations recommendations,
            Warehouses warehouses,
            Ratings ratings,
            PriceAlerts alerts) {
        this.products = products;
        this.recommendations = recommendations;
        this.warehouses = warehouses;
        this.ratings = ratings;
        this.alerts = alerts;
    }

    @GetMapping("/recommendations")
    List<String> recommendations(@PathVariable long id) {
        return recommendations.similarTo(products.get(id));
    }

    @GetMapping("/availability")
    int availability(@PathVariable long id) throws InterruptedException {
        return warehouses.unitsOf(id);
    }

    @PostMapping("/ratings")
    void rate(@PathVariable long id, @RequestParam int stars) {
        LOG.info("Product {} got {} stars", id, stars);
        ratings.add(stars);
    }

    @PostMapping("/price-alerts")
    void subscribe(@PathVariable long id, @RequestParam String customer) {
        alerts.subscribe(customer, id);
    }
}
