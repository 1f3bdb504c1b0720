package com.example.shop.catalog;

import java.time.Instant;
import org.springframework.stereotype.Component;

/** Correct: a new message is filled in first, and then published through a volatile field. */
@Component
public class Banner {
    private volatile Message current = new Message();

    private static class Message {
        String text = "Welcome";
        Instant since = Instant.now();
    }

    public void show(String text) {
        Message message = new Message();
        message.text = text;
        current = message;
    }

    String describe() {
        Message message = current;
        return message.text + ", since " + message.since;
    }
}
