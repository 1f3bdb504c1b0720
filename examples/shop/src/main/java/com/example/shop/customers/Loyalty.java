package com.example.shop.customers;

import java.util.concurrent.ConcurrentHashMap;
import org.springframework.stereotype.Service;

/** Correct: an account is read and changed only inside {@code compute}, which the map runs for one key at a time. */
@Service
public class Loyalty {
    private final ConcurrentHashMap<String, Account> accounts = new ConcurrentHashMap<>();

    private static class Account {
        long points;
    }

    public void reward(String customer, int cents) {
        accounts.compute(customer, (name, existing) -> {
            Account account = existing == null ? new Account() : existing;
            account.points += cents / 100;
            return account;
        });
    }
}
