package com.example.shop.orders;

import jakarta.annotation.PostConstruct;
import java.util.ArrayList;
import java.util.List;
import org.springframework.stereotype.Component;

/** Correct: the list is filled while the application starts, before any request can read it. */
@Component
class Carriers {
    private final List<Carrier> carriers = new ArrayList<>();

    static class Carrier {
        String name;
        int centsPerKilo;

        String quote(int grams) {
            return name + ": " + (300 + centsPerKilo * grams / 1000) + " cents";
        }
    }

    @PostConstruct
    void load() {
        add("Post", 90);
        add("Courier", 240);
        add("Freight", 40);
    }

    private void add(String name, int centsPerKilo) {
        Carrier carrier = new Carrier();
        carrier.name = name;
        carrier.centsPerKilo = centsPerKilo;
        carriers.add(carrier);
    }

    List<Carrier> all() {
        return carriers;
    }
}
