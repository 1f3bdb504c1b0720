package dev.shortrace.agent.record;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes groups of {@link TextEvent}s from the agent's threads to the recorder, which writes them within about 50 ms,
 * also between bursts. They wait here while the destination is away. No thread of the program may call it.
 */
public final class TextEventQueue {
    /** In characters. */
    private static final int CAPACITY = 4 * TextEvent.LARGEST_GROUP;

    private static final int MOST_UNNAMED = 256;

    private final Queue<Function<TraceNames, List<TextEvent>>> unnamed = new ArrayBlockingQueue<>(MOST_UNNAMED);
    private final Queue<List<TextEvent>> groups = new ArrayDeque<>();
    private volatile int length;
    private long dropped;

    /** Returns false, and counts the group as dropped, if it is too large or too much is waiting. */
    public synchronized boolean add(List<TextEvent> group) {
        int more = TextEvent.length(group);
        if (more > TextEvent.LARGEST_GROUP || length + more > CAPACITY) {
            dropped++;
            return false;
        }
        groups.add(List.copyOf(group));
        length += more;
        return true;
    }

    /** Adds a group that the recorder's thread will make, since only that knows the names of threads and locks. */
    public synchronized void addUnnamed(Function<TraceNames, List<TextEvent>> group) {
        dropped += unnamed.offer(group) ? 0 : 1;
    }

    public boolean isEmpty() {
        return length == 0;
    }

    public synchronized long dropped() {
        return dropped;
    }

    /** Only the recorder calls it. */
    void nameWith(TraceNames names) {
        while (!unnamed.isEmpty()) {
            add(unnamed.remove().apply(names));
        }
    }

    /** Writes the groups until the writer returns false. Only the recorder calls it. */
    void drainTo(Predicate<List<TextEvent>> writer) {
        for (List<TextEvent> group = first(); group != null && writer.test(group); group = first()) {
            removeFirst();
        }
    }

    private @Nullable List<TextEvent> first() {
        if (isEmpty()) {
            return null;
        }
        synchronized (this) {
            return groups.peek();
        }
    }

    private synchronized void removeFirst() {
        length -= TextEvent.length(groups.remove());
    }
}
