package dev.shortrace.agent.record;

import dev.shortrace.agent.support.Log;
import dev.shortrace.events.Actions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the agent tells the summary about itself, as values by key. A note is sent at the start and at the end, within
 * seconds of a change, and once a minute for a reader that started late.
 *
 * <p>Any of the agent's threads may add a note, and any may call its supplier, which must not wait for the program.
 */
public final class Notes {
    /** In characters. A longer value is cut. */
    static final int LONGEST_VALUE = 2000;

    private static final String THREAD = "shortrace";
    private static final long CHANGES_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final long REPEAT_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final Map<String, Supplier<? extends @Nullable Object>> suppliers = new LinkedHashMap<>();
    private final Map<String, String> sent = new HashMap<>();
    private long lookedAt;
    private long repeatedAt;

    /** Adds or replaces a note. It is left out for as long as the supplier gives null. */
    public synchronized void add(String key, Supplier<? extends @Nullable Object> value) {
        suppliers.put(key, value);
    }

    /** Adds a note that is left out for as long as the count is zero. */
    public void addCounter(String key, LongSupplier counter) {
        add(key, () -> {
            long count = counter.getAsLong();
            return count == 0 ? null : count;
        });
    }

    /** Sends what is due at this {@link System#nanoTime}. While the queue is held up, it adds nothing to it. */
    public synchronized void sendDue(TextEventQueue queue, long now) {
        boolean repeat = sent.isEmpty() || now - repeatedAt >= REPEAT_NANOS;
        if ((repeat || now - lookedAt >= CHANGES_NANOS) && queue.isEmpty()) {
            lookedAt = now;
            repeatedAt = repeat ? now : repeatedAt;
            List<TextEvent> due = new ArrayList<>();
            for (TextEvent note : all()) {
                if (!note.site().equals(sent.put(note.operand(), note.site())) || repeat) {
                    due.add(note);
                }
            }
            if (!due.isEmpty()) {
                queue.add(due);
            }
        }
    }

    synchronized List<TextEvent> all() {
        List<TextEvent> notes = new ArrayList<>();
        for (Map.Entry<String, Supplier<? extends @Nullable Object>> note : suppliers.entrySet()) {
            try {
                Object value = note.getValue().get();
                if (value != null) {
                    notes.add(new TextEvent(THREAD, Actions.NOTE, note.getKey(), cut(value.toString())));
                }
            } catch (RuntimeException failure) {
                Log.warnOnce("cannot write the note " + note.getKey() + ": " + failure);
            }
        }
        return notes;
    }

    private static String cut(String value) {
        return value.length() <= LONGEST_VALUE ? value : value.substring(0, LONGEST_VALUE - 3) + "...";
    }
}
