package com.example.shop.orders;

import com.example.shop.catalog.Product;
import com.example.shop.catalog.Sale;
import org.springframework.stereotype.Service;

@Service
class Pricing {
    private final Sale sale;
    private final Coupons coupons;
    private final TaxRates taxes;

    Pricing(Sale sale, Coupons coupons, TaxRates taxes) {
        this.sale = sale;
        this.coupons = coupons;
        this.taxes = taxes;
    }

    int total(Product product, String coupon) {
        int net = sale.price(product) * (100 - coupons.redeem(coupon)) / 100;
        return net * (100 + taxes.percent(product.getCategory())) / 100;
    }
}
