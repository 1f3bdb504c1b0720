package com.example.shop.catalog;

import org.springframework.stereotype.Component;

/** Bug: two requests can read the same count, and then one view is lost. */
@Component
public class PageViews {
    private long count;

    void record() {
        count++; // race: counter
    }

    public long count() {
        return count; // race: counter
    }
}
