package com.example.shop.orders;

import java.util.HashMap;
import java.util.Map;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Bug: the table is loaded on first use with no lock, so another request may see it half filled. */
@Component
class TaxRates {
    private final JdbcTemplate jdbc;
    private Map<String, Integer> percents;

    TaxRates(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    int percent(String category) {
        if (percents == null) { // race: lazy-initialisation
            percents = new HashMap<>(); // race: lazy-initialisation
            jdbc.query("select category, percent from tax", row -> {
                percents.put(row.getString(1), row.getInt(2)); // race: lazy-initialisation
            });
        }
        return percents.getOrDefault(category, 0); // race: lazy-initialisation
    }
}
