package dev.shortrace.detectors.internal.reporting;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Remembers what was worked out for some recent rows. It takes no memory until it is first used. */
final class RowCache<T> {
    private static final int SIZE = 256;

    private record Entry<T>(long key, T value) {}

    private final LongFunction<T> compute;
    private List<@Nullable Entry<T>> entries = List.of();

    /** A key is a row, or two rows in its two halves. */
    RowCache(LongFunction<T> compute) {
        this.compute = compute;
    }

    T get(long key) {
        if (entries.isEmpty()) {
            entries = new ArrayList<>(Collections.nCopies(SIZE, null));
        }
        int at = (int) HashCommon.mix(key) & (SIZE - 1);
        Entry<T> entry = entries.get(at);
        if (entry == null || entry.key != key) {
            entry = new Entry<>(key, compute.apply(key));
            entries.set(at, entry);
        }
        return entry.value;
    }

    /** Call this when the numbers of rows have changed. */
    void clear() {
        entries = List.of();
    }
}
