package com.example.shop.customers;

import java.util.Map;
import org.springframework.stereotype.Service;

/** Bug: two transfers in opposite directions can each lock one card and wait for the other for ever. */
@Service
class GiftCards {
    private final Map<Integer, Card> cards = Map.of(1, new Card(), 2, new Card(), 3, new Card());

    private static class Card {
        int cents = 100_000;
    }

    boolean transfer(int from, int to, int cents) {
        Card source = cards.get(from);
        Card target = cards.get(to);
        synchronized (source) {
            synchronized (target) { // deadlock: lock-order
                if (source.cents < cents) {
                    return false;
                }
                source.cents -= cents;
                target.cents += cents;
                return true;
            }
        }
    }
}
