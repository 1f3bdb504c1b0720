package example.sampled;

import java.util.HashMap;
import java.util.Map;

/** Plays a library whose lines are busy. */
public final class Store {
    private final Map<String, String> settings = new HashMap<>();
    private boolean closed;
    private int total;
    private Object parcel;

    public int serve() {
        return (closed ? 0 : 1) + (settings.containsKey("mode") ? 1 : 0);
    }

    public void close() {
        closed = true;
    }

    public void configure() {
        settings.put("mode", "fast");
    }

    public void add() {
        total++;
    }

    public synchronized void put(Object value) {
        parcel = value;
    }

    public synchronized Object take() {
        return parcel;
    }
}
