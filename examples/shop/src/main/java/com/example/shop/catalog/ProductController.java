package com.example.shop.catalog;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/shop/products/{id}")
class ProductController {
    private static final Logger LOG = LoggerFactory.getLogger(ProductController.class);

    private final ProductCache products;
    private final PageViews views;
    private final RecentlyViewed recent;
    private final Sale sale;
    private final ExchangeRates rates;
    private final EntityTags tags;

    ProductController(
            ProductCache products,
            PageViews views,
            RecentlyViewed recent,
            Sale sale,
            ExchangeRates rates,
            EntityTags tags) {
        this.products = products;
        this.views = views;
        this.recent = recent;
        this.sale = sale;
        this.rates = rates;
        this.tags = tags;
    }

    record Page(String name, int euroCents, long dollarCents) {}

    @GetMapping
    ResponseEntity<Page> page(@PathVariable long id) {
        LOG.info("Showing product {}", id);
        Product product = products.get(id);
        views.record();
        recent.add(product);
        int cents = sale.price(product);
        Page page = new Page(product.getName(), cents, rates.convert(cents, "USD"));
        return ResponseEntity.ok().eTag(tags.of(page.toString())).body(page);
    }
}
