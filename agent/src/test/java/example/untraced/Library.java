package example.untraced;

import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;

/** Code that is out of scope. */
public final class Library {
    private boolean plain;
    private volatile boolean ordered;

    public void set() {
        plain = true;
    }

    public void touch() {}

    public boolean isSet() {
        return plain;
    }

    public synchronized void setUnderOwnLock() {
        plain = true;
    }

    public synchronized boolean isSetUnderOwnLock() {
        return plain;
    }

    public void setVolatile() {
        ordered = true;
    }

    public boolean isSetVolatile() {
        return ordered;
    }

    /** Runs untraced code in a section that traced code opened and left open. */
    public boolean between(Supplier<Lock> locker, boolean set) {
        Lock lock = locker.get();
        try {
            plain |= set;
            return plain;
        } finally {
            lock.unlock();
        }
    }
}
