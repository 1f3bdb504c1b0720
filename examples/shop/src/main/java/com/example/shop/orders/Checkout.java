package com.example.shop.orders;

import java.util.List;
import java.util.concurrent.ExecutionException;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;

@Service
class Checkout {
    private final Pricing pricing;
    private final Inventory inventory;
    private final Payments payments;
    private final Invoices invoices;
    private final Mailer mailer;
    private final JdbcTemplate jdbc;
    private final ApplicationEventPublisher events;

    Checkout(
            Pricing pricing,
            Inventory inventory,
            Payments payments,
            Invoices invoices,
            Mailer mailer,
            JdbcTemplate jdbc,
            ApplicationEventPublisher events) {
        this.pricing = pricing;
        this.inventory = inventory;
        this.payments = payments;
        this.invoices = invoices;
        this.mailer = mailer;
        this.jdbc = jdbc;
        this.events = events;
    }

    /** Returns the lines of the invoice. */
    List<String> place(Order order, String coupon) throws InterruptedException, ExecutionException {
        order.assignNumber();
        order.setCents(pricing.total(order.product(), coupon));
        inventory.reserve(1);
        String payment = payments.charge(order.cents());
        mailer.sendConfirmation(order);
        jdbc.update(
                "insert into purchase values (?, ?, ?, ?)",
                order.number(),
                order.customer(),
                order.product().getId(),
                order.cents());
        order.setStatus("paid");
        announce(order);

        Invoices.Invoice draft = new Invoices.Invoice();
        draft.lines.add(Receipts.heading(order));
        draft.lines.add("Payment " + payment);
        draft.cents = order.cents();
        return invoices.complete(draft).get().lines;
    }

    private void announce(Order order) {
        OrderPlaced event = new OrderPlaced();
        event.setCustomer(order.customer());
        event.setCategory(order.product().getCategory());
        event.setCents(order.cents());
        events.publishEvent(event);
    }
}
