package example.programs;

import example.untraced.Framework;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Two threads that take turns by the clock and print around each turn, which orders them unless one is held. The argument
 * is the number of turns.
 */
public final class Turns {
    private static final long TURN_MILLIS = 40;

    private final Map<String, String> map = new HashMap<>();
    private final List<String> synchronizedList = Collections.synchronizedList(new ArrayList<>());
    private final Framework framework = new Framework();
    private int counter;
    private int underLibrarysLock;

    private Turns() {}

    public static void main(String[] args) throws InterruptedException {
        Turns turns = new Turns();
        Thread other = new Thread(() -> turns.take(Integer.parseInt(args[0]), TURN_MILLIS));
        other.start();
        turns.take(Integer.parseInt(args[0]), 0);
        other.join();
        System.out.println(turns.underLibrarysLock + " " + turns.synchronizedList.size());
    }

    private void take(int turns, long delay) {
        for (int turn = 0; turn < turns; turn++) {
            try {
                Thread.sleep(turn == 0 ? delay : 2 * TURN_MILLIS);
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
            System.out.print("");
            serve();
            System.out.print("");
        }
    }

    private void serve() {
        counter++;
        map.put("key", "value");
        synchronizedList.add("element");
        framework.underItsLock(() -> underLibrarysLock++);
    }
}
