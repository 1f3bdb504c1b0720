package com.example.shop.customers;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class GiftCardController {
    private static final Logger LOG = LoggerFactory.getLogger(GiftCardController.class);

    private final GiftCards cards;

    GiftCardController(GiftCards cards) {
        this.cards = cards;
    }

    @PostMapping("/shop/gift-cards/transfers")
    boolean transfer(@RequestParam int from, @RequestParam int to, @RequestParam int cents) {
        LOG.info("Moving {} cents from card {} to card {}", cents, from, to);
        return cards.transfer(from, to, cents);
    }
}
