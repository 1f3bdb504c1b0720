package com.example.shop.backoffice;

import com.example.shop.customers.Loyalty;
import com.example.shop.orders.OrderPlaced;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Component;

@Component
class OrderListener {
    private final Sales sales;
    private final Loyalty loyalty;
    private final AuditLog audit;

    OrderListener(Sales sales, Loyalty loyalty, AuditLog audit) {
        this.sales = sales;
        this.loyalty = loyalty;
        this.audit = audit;
    }

    @Async
    @EventListener
    void onOrder(OrderPlaced event) {
        sales.add(event.getCategory(), event.getCents());
        loyalty.reward(event.getCustomer(), event.getCents());
        audit.record(event.getCustomer(), "placed an order");
    }
}
