package dev.shortrace.example;

/** A short day at the {@link TicketShop}: two customers ask for a price, a sale starts, and a third buys. */
public final class ShopDay {
    private ShopDay() {}

    public static void main(String[] args) throws InterruptedException {
        TicketShop shop = new TicketShop();

        Cue quoted = new Cue();
        Thread first = new Thread(() -> serve(() -> shop.quote("Hamlet"), quoted), "request-1");
        Thread second = new Thread(() -> serveAfter(quoted, () -> shop.quote("Hamlet")), "request-2");
        first.start();
        second.start();
        first.join();
        second.join();

        Cue saleStarted = new Cue();
        Thread admin = new Thread(() -> serve(() -> shop.startSale(20), saleStarted), "admin");
        Thread third = new Thread(() -> serveAfter(saleStarted, () -> shop.checkOut(60)), "request-3");
        admin.start();
        third.start();
        admin.join();
        third.join();

        System.out.println(shop.summary());
    }

    private static void serve(Runnable request, Cue done) {
        request.run();
        done.give();
    }

    private static void serveAfter(Cue cue, Runnable request) {
        try {
            cue.await();
            request.run();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
