package com.example.shop.backoffice;

import com.example.shop.catalog.Banner;
import com.example.shop.catalog.Sale;
import java.util.concurrent.CompletableFuture;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/backoffice")
class BackOfficeController {
    private final Dashboard dashboard;
    private final PriceList prices;
    private final StockValue stock;
    private final Sale sale;
    private final Banner banner;
    private final AuditLog audit;

    BackOfficeController(
            Dashboard dashboard, PriceList prices, StockValue stock, Sale sale, Banner banner, AuditLog audit) {
        this.dashboard = dashboard;
        this.prices = prices;
        this.stock = stock;
        this.sale = sale;
        this.banner = banner;
        this.audit = audit;
    }

    @GetMapping("/dashboard")
    CompletableFuture<Dashboard.Figures> dashboard() {
        return dashboard.figures();
    }

    @GetMapping("/price-list")
    String priceList() throws Exception {
        return prices.asCsv();
    }

    @GetMapping("/stock-value")
    long stockValue() {
        return stock.afterDepreciation();
    }

    @PostMapping("/sale")
    void sale(@RequestParam boolean on) {
        sale.setOn(on);
        audit.record("staff", on ? "started the sale" : "ended the sale");
    }

    @PostMapping("/banner")
    void banner(@RequestParam String text) {
        banner.show(text);
        audit.record("staff", "changed the banner");
    }
}
