package com.example.shop.orders;

import org.springframework.stereotype.Component;

/** Bug: the write holds the lock, but the read does not. */
@Component
public class Inventory {
    private long reserved;

    synchronized void reserve(int units) {
        reserved += units; // race: half-locked-field
    }

    public long reserved() {
        return reserved; // race: half-locked-field
    }
}
