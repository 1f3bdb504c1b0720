package dev.shortrace.detectors.internal.reporting;

import dev.shortrace.detectors.Suppressions;
import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The {@link Suppressions} of one detector, with their hits. A pattern is known by its place in one list, which has those
 * for any frame, then those for the innermost frame, then those for deadlocks.
 */
public final class SuppressionRules {
    public static final int NO_PATTERN = Integer.MAX_VALUE;

    private final List<String> labels = new ArrayList<>();
    private final List<Glob> globs = new ArrayList<>();
    private final int firstTop;
    private final int firstDeadlock;
    private final LongSet baseline;
    private final LongSet suspectBaseline;
    private final long[] hits;
    private long baselineHits;

    /** The index of the latest event that was counted. One that both traces suppress counts once. */
    private long counted = -1;

    public SuppressionRules(Suppressions suppressions) {
        firstTop = add("", suppressions.patterns());
        firstDeadlock = add("race_top:", suppressions.topPatterns());
        hits = new long[add("deadlock:", suppressions.deadlockPatterns())];
        baseline = parse(suppressions.baseline());
        suspectBaseline = parse(suppressions.suspectBaseline());
    }

    private int add(String prefix, List<String> patterns) {
        for (String pattern : patterns) {
            labels.add(prefix + pattern);
            globs.add(new Glob(pattern));
        }
        return globs.size();
    }

    private static LongSet parse(Set<String> hashes) {
        LongSet parsed = new LongOpenHashSet(0);
        for (String hash : hashes) {
            if (hash.matches("\\p{XDigit}{16}")) {
                parsed.add(HexFormat.fromHexDigitsToLong(hash));
            }
        }
        return parsed;
    }

    boolean hasRacePatterns() {
        return firstDeadlock > 0;
    }

    boolean hasDeadlockPatterns() {
        return globs.size() > firstDeadlock;
    }

    /** The first pattern for races that matches a variable or its name, or {@link #NO_PATTERN}. */
    int matchVariable(String name) {
        return firstMatch(0, firstTop, Arrays.asList(name.split("\n", -1)));
    }

    /** The first pattern for races that matches the site of an access, or {@link #NO_PATTERN}. */
    int matchAccess(SiteText site) {
        List<String> texts = site.spellings();
        if (!site.holder().isEmpty()) {
            texts.add(site.holder());
        }
        return Math.min(
                firstMatch(0, firstTop, texts),
                firstMatch(firstTop, firstDeadlock, List.of(site.place(), site.frame())));
    }

    /** The first pattern for deadlocks that matches a lock or a site at which it is taken, or {@link #NO_PATTERN}. */
    int matchAcquire(String lock, SiteText site) {
        List<String> texts = site.spellings();
        texts.add(lock);
        texts.add(JavaNames.readable(lock, site));
        texts.add(site.holder().isEmpty() ? lock : site.holder());
        return firstMatch(firstDeadlock, globs.size(), texts);
    }

    private int firstMatch(int from, int to, List<String> texts) {
        for (int i = from; i < to; i++) {
            for (String text : texts) {
                if (globs.get(i).matches(text)) {
                    return i;
                }
            }
        }
        return NO_PATTERN;
    }

    public boolean isBaselined(Signature signature, boolean proved) {
        return contains(baseline, signature) || (!proved && contains(suspectBaseline, signature));
    }

    private static boolean contains(LongSet known, Signature signature) {
        return known.contains(signature.identity()) || known.contains(signature.fingerprint());
    }

    /** Tells whether a pattern or the baseline suppresses the finding of the event at an index, and counts it if so. */
    public boolean suppress(int pattern, Signature signature, boolean proved, long index) {
        if (pattern != NO_PATTERN) {
            countHit(pattern, index);
        } else if (isBaselined(signature, proved)) {
            countBaselineHit(index);
        } else {
            return false;
        }
        return true;
    }

    public void countHit(int pattern, long index) {
        hits[pattern] += index == counted ? 0 : 1;
        counted = index;
    }

    public void countBaselineHit(long index) {
        baselineHits += index == counted ? 0 : 1;
        counted = index;
    }

    long baselineHits() {
        return baselineHits;
    }

    Map<String, Long> patternHits() {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (int i = 0; i < hits.length; i++) {
            counts.putIfAbsent(labels.get(i), hits[i]);
        }
        return Collections.unmodifiableMap(counts);
    }

    public void save(StateOutput out) throws IOException {
        out.writeLong(labels.hashCode());
        out.writeLong(baselineHits);
        Map<String, Long> counts = patternHits();
        out.writeLong(counts.size());
        for (Map.Entry<String, Long> count : counts.entrySet()) {
            out.writeText(count.getKey());
            out.writeLong(count.getValue());
        }
    }

    /** Keeps the hits of the patterns that are still in force, and tells whether the patterns are all the same. */
    public boolean restore(StateInput in) throws IOException {
        boolean same = in.readLong() == labels.hashCode();
        baselineHits = in.readCount();
        for (long left = in.readCount(); left > 0; left--) {
            int pattern = labels.indexOf(in.readText());
            long count = in.readCount();
            if (pattern >= 0) {
                hits[pattern] = count;
            }
        }
        return same;
    }
}
