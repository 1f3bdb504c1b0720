package example.programs;

import example.untraced.Gate;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Three races: one under different locks, and two that the order of a lock's sections hides from {@code hb}. */
public final class Account {
    private final Lock lock = new ReentrantLock();
    private int balance;
    private int hiddenByMonitor;
    private int hiddenByLock;
    private String status = "a secret of the program";

    private Account() {}

    public static void main(String[] args) throws InterruptedException {
        Account account = new Account();
        apart(account::deposit, account::withdraw);
        apart(() -> account.aroundMonitor(true), () -> account.aroundMonitor(false));
        apart(() -> account.aroundLock(true), () -> account.aroundLock(false));
    }

    static void apart(Runnable first, Runnable second) throws InterruptedException {
        Gate done = new Gate();
        Thread early = new Thread(
                () -> {
                    first.run();
                    done.open();
                },
                "early");
        Thread late = new Thread(
                () -> {
                    done.await();
                    second.run();
                },
                "late");
        early.start();
        late.start();
        early.join();
        late.join();
    }

    private synchronized void deposit() {
        change(1);
    }

    private void withdraw() {
        lock.lock();
        try {
            change(-1);
        } finally {
            lock.unlock();
        }
    }

    private void change(int amount) {
        balance = amount;
    }

    private void aroundMonitor(boolean first) {
        if (first) {
            hiddenByMonitor = 1;
        }
        synchronized (this) {
            setStatus(first);
        }
        if (!first) {
            hiddenByMonitor = 2;
        }
    }

    private void aroundLock(boolean first) {
        if (first) {
            hiddenByLock = 1;
        }
        lock.lock();
        try {
            setStatus(first);
        } finally {
            lock.unlock();
        }
        if (!first) {
            hiddenByLock = 2;
        }
    }

    private void setStatus(boolean open) {
        status = String.valueOf(open);
    }
}
