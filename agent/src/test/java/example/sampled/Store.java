package example.sampled;

import java.util.HashMap;
import java.util.Map;

/** Plays a library whose lines are busy. */
public final class Store {
    private final Map<String, String> settings = new HashMap<>();
    private boolean closed;
    private int total;
    private Object parcel;
    private Table cached;

    /** Immutable, so that it is safe to pass on through a race. */
    public record Table(int[] cells) {
        public int first() {
            return cells[0];
        }
    }

    /** One busy line both writes and reads the cache. */
    public Table cache(Table table) {
        return table == null ? cached : (cached = table);
    }

    public static Table newTable() {
        return new Table(new int[] {1});
    }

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
