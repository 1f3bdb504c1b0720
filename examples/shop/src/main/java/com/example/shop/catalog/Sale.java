package com.example.shop.catalog;

import org.springframework.stereotype.Component;

/** Bug: the flag is not volatile, so nothing makes requests see that it has changed. */
@Component
public class Sale {
    private boolean on;

    public void setOn(boolean on) {
        this.on = on; // race: rarely-written-flag
    }

    public int price(Product product) {
        int percent = on ? 80 : 100; // race: rarely-written-flag
        return product.getCents() * percent / 100;
    }
}
