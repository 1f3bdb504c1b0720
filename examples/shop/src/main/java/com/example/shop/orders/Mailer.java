package com.example.shop.orders;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Service;

/** Bug: this reads the order on another thread, while {@link Checkout} goes on to change its status. */
@Service
class Mailer {
    private static final Logger LOG = LoggerFactory.getLogger(Mailer.class);

    @Async
    void sendConfirmation(Order order) {
        LOG.info("Mail to {}: order {} is {}", order.customer(), order.number(), order.status());
    }
}
