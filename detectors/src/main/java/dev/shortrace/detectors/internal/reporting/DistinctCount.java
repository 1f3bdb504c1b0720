package dev.shortrace.detectors.internal.reporting;

import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.IOException;
import java.util.Arrays;

/**
 * Counts distinct hashes exactly up to a capacity, and beyond it estimates by adaptive sampling: it keeps only those
 * that end in {@code level} zero bits.
 */
final class DistinctCount {
    private final int capacity;
    private final LongOpenHashSet sample = new LongOpenHashSet(0);
    private int level;

    DistinctCount(int capacity) {
        this.capacity = capacity;
    }

    void add(long hash) {
        if (Long.numberOfTrailingZeros(hash) >= level && sample.add(hash)) {
            while (sample.size() > capacity) {
                level++;
                sample.removeIf(kept -> Long.numberOfTrailingZeros(kept) < level);
            }
        }
    }

    int stored() {
        return sample.size();
    }

    long count() {
        return (long) sample.size() << level;
    }

    boolean estimated() {
        return level > 0;
    }

    void save(StateOutput out) throws IOException {
        long[] hashes = sample.toLongArray();
        Arrays.sort(hashes);
        out.writeLong(level);
        out.writeLongs(hashes);
    }

    void restore(StateInput in) throws IOException {
        level = (int) in.readCount(Long.SIZE);
        for (long left = in.readCount(); left > 0; left--) {
            add(in.readLong());
        }
    }
}
