package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Suppressions;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Applies {@link Suppressions} and counts their hits. A pattern is known by its place in the list. */
final class SuppressionFilter {
    static final int NO_PATTERN = Integer.MAX_VALUE;

    private static final int CACHE_SIZE = 256;

    long baselineHits;

    private final State state;
    private final List<String> patterns;
    private final Glob[] globs;
    private final LongSet baseline = new LongOpenHashSet(0);
    private final long[] hits;

    /** Pairs of a row and its first matching pattern: those of variables, then those of sites. */
    private final int[] cache;

    SuppressionFilter(State state, Suppressions suppressions) {
        this.state = state;
        patterns = suppressions.patterns();
        globs = new Glob[patterns.size()];
        for (int i = 0; i < globs.length; i++) {
            globs[i] = new Glob(patterns.get(i));
        }
        for (String fingerprint : suppressions.baseline()) {
            if (fingerprint.matches("\\p{XDigit}{16}")) {
                baseline.add(HexFormat.fromHexDigitsToLong(fingerprint));
            }
        }
        hits = new long[globs.length];
        cache = new int[globs.length == 0 ? 0 : 4 * CACHE_SIZE];
    }

    /** The first pattern that suppresses a race, or {@link #NO_PATTERN}. */
    int pattern(int variable, int firstSite, int secondSite) {
        return Math.min(patternOf(variable, secondSite), patternOf(state.sites, firstSite, CACHE_SIZE));
    }

    boolean isBaselined(long fingerprint) {
        return baseline.contains(fingerprint);
    }

    boolean coversEveryPartner(int variable, int site) {
        return patternOf(variable, site) != NO_PATTERN;
    }

    private int patternOf(int variable, int site) {
        return Math.min(patternOf(state.variables, variable, 0), patternOf(state.sites, site, CACHE_SIZE));
    }

    private int patternOf(NamedTable table, int row, int cacheOffset) {
        if (globs.length == 0 || row == Table.NONE) {
            return NO_PATTERN;
        }
        int at = 2 * (cacheOffset + row % CACHE_SIZE);
        if (cache[at] != row) {
            cache[at] = row;
            cache[at + 1] = firstMatch(table.name(row).split("\n", -1));
        }
        return cache[at + 1];
    }

    private int firstMatch(String[] lines) {
        for (int i = 0; i < globs.length; i++) {
            for (String line : lines) {
                if (globs[i].matches(line)) {
                    return i;
                }
            }
        }
        return NO_PATTERN;
    }

    /** Drops what was derived from the numbers of rows, after they have changed. */
    void invalidate() {
        Arrays.fill(cache, Table.NONE);
    }

    void countHit(int pattern) {
        hits[pattern]++;
    }

    Map<String, Long> patternHits() {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (int i = 0; i < globs.length; i++) {
            counts.putIfAbsent(patterns.get(i), hits[i]);
        }
        return Collections.unmodifiableMap(counts);
    }

    void save(StateOutput out) throws IOException {
        out.writeLong(patterns.hashCode());
        out.writeLong(baselineHits);
        Map<String, Long> counts = patternHits();
        out.writeLong(counts.size());
        for (Map.Entry<String, Long> count : counts.entrySet()) {
            out.writeText(count.getKey());
            out.writeLong(count.getValue());
        }
    }

    /** Keeps the hits of the patterns that are still in force. */
    void restore(StateInput in) throws IOException {
        if (in.readLong() != patterns.hashCode()) {
            // Searches have noted stretches as suppressed under other patterns.
            state.searches.clear();
            state.settle();
        }
        baselineHits = in.readCount();
        for (long left = in.readCount(); left > 0; left--) {
            int pattern = patterns.indexOf(in.readText());
            long count = in.readCount();
            if (pattern >= 0) {
                hits[pattern] = count;
            }
        }
    }
}
