package com.example.shop.orders;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import org.springframework.stereotype.Component;

/** Correct: whoever removes a cart from the concurrent map is its only user until it is put back. */
@Component
class Carts {
    private final ConcurrentMap<String, Cart> carts = new ConcurrentHashMap<>();

    private static class Cart {
        final List<Long> products = new ArrayList<>();

        Cart absorb(Cart other) {
            products.addAll(other.products);
            return this;
        }
    }

    void add(String customer, long product) {
        Cart cart = carts.remove(customer);
        if (cart == null) {
            cart = new Cart();
        }
        cart.products.add(product);
        carts.merge(customer, cart, Cart::absorb);
    }

    /** Empties the cart, and returns how many products it had. */
    int empty(String customer) {
        Cart cart = carts.remove(customer);
        return cart == null ? 0 : cart.products.size();
    }
}
