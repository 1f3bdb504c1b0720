package example.programs;

import static example.programs.Account.apart;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Races whose reports need callers and the names of fields. Each is on a variable of its own. */
public final class Labelled {
    private static final Map<String, String> USERS = new HashMap<>();
    private static final Map<String, String> SESSIONS = new HashMap<>();

    private final int[] slots = new int[4];
    private final List<String> wrapped = Collections.synchronizedList(new ArrayList<>());
    private final Object monitor = new Object();
    private final Lock lock = new ReentrantLock();
    private int property;
    private int guarded;
    private int afterThrow;
    private int deep;
    private int constructed;
    private String cached;
    private int counted;

    private Labelled() {}

    public static void main(String[] args) throws InterruptedException {
        Labelled it = new Labelled();
        apart(it::update, it::show);
        apart(Labelled::noteBoth, Labelled::noteBoth);
        apart(() -> fill(it.slots), () -> fill(it.slots));
        apart(() -> it.wrapped.add("a"), () -> it.wrapped.iterator());
        apart(it::underMonitor, it::underLock);
        apart(it::catchInTracedCode, it::catchInTheJdk);
        apart(() -> it.descend(3000), () -> it.descend(40));
        apart(() -> new Part(it), () -> new Part(it));
        apart(it::description, it::description);
        apart(it::count, it::count);
    }

    private void update() {
        setProperty(1);
    }

    private void show() {
        List.of(1, 2).forEach(each -> System.out.print(each == 2 ? getProperty() : String.valueOf(this)));
    }

    private void setProperty(int value) {
        property = value;
    }

    private int getProperty() {
        return property;
    }

    private static void noteBoth() {
        note(USERS);
        note(SESSIONS);
    }

    private static void note(Map<String, String> map) {
        map.put(Thread.currentThread().getName(), "");
    }

    private static void fill(int[] array) {
        array[3] = 1;
    }

    private void underMonitor() {
        synchronized (monitor) {
            guarded = 1;
        }
    }

    private void underLock() {
        lock.lock();
        try {
            guarded = 2;
        } finally {
            lock.unlock();
        }
    }

    private void catchInTracedCode() {
        try {
            fail(3);
        } catch (IllegalStateException expected) {
            afterThrow = 1;
        }
    }

    private void catchInTheJdk() {
        List<Runnable> tasks = List.of(new FutureTask<>(() -> fail(3)), new FutureTask<>(this::recover, null));
        tasks.forEach(Runnable::run);
    }

    private void recover() {
        afterThrow = 2;
    }

    private static int fail(int depth) {
        if (depth == 0) {
            throw new IllegalStateException();
        }
        return fail(depth - 1);
    }

    private void descend(int depth) {
        if (depth == 0) {
            deep = 1;
        } else {
            descend(depth - 1);
        }
    }

    private String description() {
        if (cached == null) {
            cached = "labelled " + slots.length;
        }
        return cached;
    }

    private int count() {
        if (counted == 0) {
            counted++;
        }
        return counted;
    }

    private static final class Part {
        Part(Labelled whole) {
            register(whole);
        }

        private static void register(Labelled whole) {
            whole.constructed = 1;
        }
    }
}
