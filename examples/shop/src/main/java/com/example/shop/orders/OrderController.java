package com.example.shop.orders;

import com.example.shop.catalog.ProductCache;
import com.example.shop.customers.Blocklist;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
@RequestMapping("/shop")
class OrderController {
    private static final Logger LOG = LoggerFactory.getLogger(OrderController.class);

    private final ProductCache products;
    private final Blocklist blocklist;
    private final Carts carts;
    private final Checkout checkout;
    private final ShippingQuotes shipping;
    private final Counter orders;

    OrderController(
            ProductCache products,
            Blocklist blocklist,
            Carts carts,
            Checkout checkout,
            ShippingQuotes shipping,
            MeterRegistry metrics) {
        this.products = products;
        this.blocklist = blocklist;
        this.carts = carts;
        this.checkout = checkout;
        this.shipping = shipping;
        orders = metrics.counter("shop.orders");
    }

    @PostMapping("/cart")
    void addToCart(@RequestParam String customer, @RequestParam long product) {
        carts.add(customer, product);
    }

    @GetMapping("/shipping")
    List<String> shipping(@RequestParam int grams) {
        return shipping.collect(grams);
    }

    @PostMapping("/orders")
    List<String> order(@RequestParam String customer, @RequestParam long product, @RequestParam String coupon)
            throws InterruptedException, ExecutionException {
        if (blocklist.contains(customer)) {
            throw new ResponseStatusException(HttpStatus.FORBIDDEN);
        }
        LOG.info("{} orders product {}, and drops {} from the cart", customer, product, carts.empty(customer));
        orders.increment();
        return checkout.place(new Order(customer, products.get(product)), coupon);
    }
}
