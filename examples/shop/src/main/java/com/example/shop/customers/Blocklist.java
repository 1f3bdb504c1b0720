package com.example.shop.customers;

import java.util.Set;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Bug: this is double-checked locking on a field that is not volatile. */
@Component
public class Blocklist {
    private final JdbcTemplate jdbc;
    private Set<String> names;

    Blocklist(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    public boolean contains(String customer) {
        if (names == null) { // race: double-checked-locking
            synchronized (this) {
                if (names == null) {
                    names = load(); // race: double-checked-locking
                }
            }
        }
        return names.contains(customer); // race: double-checked-locking
    }

    private Set<String> load() {
        return Set.copyOf(jdbc.queryForList("select name from blocked_customer", String.class));
    }
}
