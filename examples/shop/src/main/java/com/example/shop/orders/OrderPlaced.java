package com.example.shop.orders;

/** Correct: the event is filled in before it is published, and its asynchronous listener only reads it. */
public class OrderPlaced {
    private String customer;
    private String category;
    private int cents;

    public String getCustomer() {
        return customer;
    }

    void setCustomer(String customer) {
        this.customer = customer;
    }

    public String getCategory() {
        return category;
    }

    void setCategory(String category) {
        this.category = category;
    }

    public int getCents() {
        return cents;
    }

    void setCents(int cents) {
        this.cents = cents;
    }
}
