package com.example.shop.orders;

import java.text.SimpleDateFormat;
import java.util.Date;

/** Bug: a {@code SimpleDateFormat} keeps the date that it is working on in a field. */
final class Receipts {
    private static final SimpleDateFormat DATE = new SimpleDateFormat("yyyy-MM-dd HH:mm:ss");

    private Receipts() {}

    static String heading(Order order) {
        String date = DATE.format(new Date()); // race: shared-format
        return "Order " + order.number() + " of " + date;
    }
}
