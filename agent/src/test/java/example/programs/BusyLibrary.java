package example.programs;

import example.sampled.Store;
import example.untraced.Gate;

/** Keeps the lines of a library busy until they are sampled, and then races on some and hands over through others. */
public final class BusyLibrary {
    private static final int ROUNDS = 50_000;

    private int ownCount;
    private int handedOver;

    private BusyLibrary() {}

    public static void main(String[] args) throws InterruptedException {
        Store served = new Store();
        Store counted = new Store();
        Store box = new Store();
        BusyLibrary shared = new BusyLibrary();
        Gate mainIsBusy = new Gate();
        Gate otherIsDone = new Gate();
        Thread other = new Thread(() -> {
            mainIsBusy.await();
            keepBusy();
            BusyLibrary parcel = new BusyLibrary();
            parcel.handedOver = 1;
            box.put(parcel);
            counted.add();
            shared.count();
            served.close();
            served.configure();
            served.cache(Store.newTable());
            otherIsDone.open();
        });
        other.start();
        keepBusy();
        mainIsBusy.open();
        otherIsDone.await();
        counted.add();
        shared.count();
        served.serve();
        served.cache(null).first();
        ((BusyLibrary) box.take()).handedOver++;
        other.join();
    }

    private void count() {
        ownCount++;
    }

    private static void keepBusy() {
        Store store = new Store();
        BusyLibrary own = new BusyLibrary();
        Store.Table table = Store.newTable();
        for (int i = 0; i < ROUNDS; i++) {
            store.serve();
            store.add();
            store.put(own);
            store.take();
            store.cache(table);
            own.count();
        }
    }
}
