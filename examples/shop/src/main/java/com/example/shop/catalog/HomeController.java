package com.example.shop.catalog;

import com.example.shop.customers.CurrentCustomer;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/shop")
class HomeController {
    private static final Logger LOG = LoggerFactory.getLogger(HomeController.class);

    private final CurrentCustomer customer;
    private final Banner banner;
    private final Bargains bargains;
    private final RecentlyViewed recent;
    private final Search search;

    HomeController(CurrentCustomer customer, Banner banner, Bargains bargains, RecentlyViewed recent, Search search) {
        this.customer = customer;
        this.banner = banner;
        this.bargains = bargains;
        this.recent = recent;
        this.search = search;
    }

    record Home(String greeting, String banner, List<Product> bargains, List<String> recentlyViewed) {}

    @GetMapping("/home")
    Home home() {
        return new Home("Hello, " + customer.name(), banner.describe(), bargains.current(), recent.describe());
    }

    @GetMapping("/search")
    List<String> search(@RequestParam String text) {
        LOG.info("Searching for {}", text);
        return search.find(text);
    }
}
