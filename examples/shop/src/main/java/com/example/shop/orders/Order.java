package com.example.shop.orders;

import com.example.shop.catalog.Product;

/** The bug on {@code status} is in {@link Mailer}. */
class Order {
    private static long lastNumber;

    private final String customer;
    private final Product product;
    private long number;
    private int cents;
    private String status = "new";

    Order(String customer, Product product) {
        this.customer = customer;
        this.product = product;
    }

    /** Bug: each order locks itself, but the counter belongs to all of them. */
    synchronized void assignNumber() {
        number = ++lastNumber; // race: wrong-lock
    }

    long number() {
        return number;
    }

    String customer() {
        return customer;
    }

    Product product() {
        return product;
    }

    int cents() {
        return cents;
    }

    void setCents(int cents) {
        this.cents = cents;
    }

    String status() {
        return status; // race: change-after-hand-over
    }

    void setStatus(String status) {
        this.status = status; // race: change-after-hand-over
    }
}
