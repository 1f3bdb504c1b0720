package dev.shortrace.agent.hooks;

import org.jspecify.annotations.Nullable;

/**
 * Remembers something about each of a few classes of the JDK. Unlike {@code ClassValue} it does not synchronise, which
 * would order the program's threads. Any thread: a lost entry is computed again.
 */
abstract class ClassCache<T> {
    private volatile @Nullable Entry<T> first;

    private static final class Entry<T> {
        final Class<?> type;
        final T value;
        final @Nullable Entry<T> next;

        Entry(Class<?> type, T value, @Nullable Entry<T> next) {
            this.type = type;
            this.value = value;
            this.next = next;
        }
    }

    abstract T compute(Class<?> type);

    final T get(Class<?> type) {
        for (Entry<T> entry = first; entry != null; entry = entry.next) {
            if (entry.type == type) {
                return entry.value;
            }
        }
        T value = compute(type);
        first = new Entry<>(type, value, first);
        return value;
    }
}
