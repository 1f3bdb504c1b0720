package com.example.shop.catalog;

import org.springframework.stereotype.Component;

/** Bug: the array is final, but its elements are counters that nothing guards. */
@Component
public class Ratings {
    private final int[] votesByStars = new int[5];

    void add(int stars) {
        votesByStars[stars - 1]++; // race: array-element
    }

    public int votes(int stars) {
        return votesByStars[stars - 1]; // race: array-element
    }
}
