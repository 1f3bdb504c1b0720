package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Summary;
import it.unimi.dsi.fastutil.longs.Long2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The counts of a {@link Summary}, in bounded memory. They outlive gaps. */
final class Tally {
    private static final int MAX_OCCURRENCES = 1000;
    private static final int MAX_SHADOWED = 4096;

    long events;
    long undecided;
    long historyCuts;

    private final int capacity;
    private final DistinctCount variables;
    private final DistinctCount sites;
    private final long[] spans = new long[Integer.SIZE];

    /** The racy events of each fingerprint, least recently seen first. */
    private final Long2LongLinkedOpenHashMap pairs = new Long2LongLinkedOpenHashMap(0);

    private final LongLinkedOpenHashSet shadowed = new LongLinkedOpenHashSet(0);

    private long unlisted;
    private long gaps;
    private long eventsBeforeGap;
    private long racyEvents;
    private long narrowings;
    private long narrowestWindow;
    private long forgottenPairs;

    /** Takes at most a twentieth of {@code maxState}. */
    Tally(long maxState) {
        capacity = (int) Math.min(maxState / 2560, 1 << 20);
        variables = new DistinctCount(capacity);
        sites = new DistinctCount(capacity);
    }

    /** Counts a racy event, and tells whether it is the first with its fingerprint. */
    boolean countRace(long fingerprint, long variable, long site, int span) {
        racyEvents++;
        variables.add(variable);
        sites.add(site);
        spans[31 - Integer.numberOfLeadingZeros(Math.max(1, span - 1))]++;
        return addPair(fingerprint, 1);
    }

    private boolean addPair(long fingerprint, long count) {
        long before = pairs.getAndMoveToLast(fingerprint);
        pairs.put(fingerprint, before + count);
        shadowed.remove(fingerprint);
        if (pairs.size() > capacity) {
            pairs.removeFirstLong();
            forgottenPairs++;
        }
        return before == 0;
    }

    /** Notes a race that is not reported because its second access has a nearer partner. */
    void noteShadowed(long fingerprint) {
        if (pairs.containsKey(fingerprint) || shadowed.contains(fingerprint)) {
            return;
        }
        if (shadowed.size() < Math.min(capacity / 4, MAX_SHADOWED)) {
            shadowed.add(fingerprint);
        } else {
            unlisted++;
        }
    }

    /** Counts a gap, unless no event has come since the last one. */
    boolean countGap() {
        boolean fresh = gaps == 0 || events > eventsBeforeGap;
        gaps += fresh ? 1 : 0;
        eventsBeforeGap = events;
        return fresh;
    }

    void countNarrowing(int window) {
        narrowestWindow = narrowings++ == 0 ? window : Math.min(narrowestWindow, window);
    }

    /** An upper bound: a hash table may be as little as three eighths full. */
    long reservedBytes() {
        return 64L * (pairs.size() + shadowed.size()) + 22L * (variables.stored() + sites.stored());
    }

    Summary summary(Repairs repairs, SuppressionFilter filter) {
        boolean estimated = variables.estimated() || sites.estimated();
        return new Summary(
                events,
                racyEvents,
                variables.count(),
                sites.count(),
                undecided,
                gaps,
                repairs.list(),
                new Summary.Limits(historyCuts, narrowings, narrowestWindow, forgottenPairs, unlisted, estimated),
                spans(),
                occurrences(),
                shadowed(),
                filter.patternHits(),
                filter.baselineHits);
    }

    private List<Long> spans() {
        int length = spans.length;
        while (length > 0 && spans[length - 1] == 0) {
            length--;
        }
        List<Long> counts = new ArrayList<>();
        for (int i = 0; i < length; i++) {
            counts.add(spans[i]);
        }
        return List.copyOf(counts);
    }

    private Map<String, Long> occurrences() {
        long[] fingerprints = pairs.keySet().toLongArray();
        long[] order = new long[fingerprints.length];
        for (int i = 0; i < order.length; i++) {
            order[i] = -pairs.get(fingerprints[i]);
        }
        LongArrays.quickSort(order, fingerprints);
        Map<String, Long> occurrences = new LinkedHashMap<>();
        for (int i = 0; i < Math.min(order.length, MAX_OCCURRENCES); i++) {
            occurrences.put(Fingerprints.text(fingerprints[i]), -order[i]);
        }
        return Collections.unmodifiableMap(occurrences);
    }

    private List<String> shadowed() {
        List<String> fingerprints = new ArrayList<>();
        for (long fingerprint : shadowed.toLongArray()) {
            fingerprints.add(Fingerprints.text(fingerprint));
        }
        return List.copyOf(fingerprints);
    }

    void save(StateOutput out) throws IOException {
        out.writeLong(events);
        out.writeLong(undecided);
        out.writeLong(gaps);
        out.writeLong(eventsBeforeGap);
        out.writeLong(historyCuts);
        out.writeLong(racyEvents);
        out.writeLong(narrowings);
        out.writeLong(narrowestWindow);
        out.writeLong(forgottenPairs);
        out.writeLong(unlisted);
        for (long count : spans) {
            out.writeLong(count);
        }
        variables.save(out);
        sites.save(out);
        out.writeLong(pairs.size());
        for (long fingerprint : pairs.keySet().toLongArray()) {
            out.writeLong(fingerprint);
            out.writeLong(pairs.get(fingerprint));
        }
        out.writeLongs(shadowed.toLongArray());
    }

    void restore(StateInput in) throws IOException {
        events = in.readCount();
        undecided = in.readCount();
        gaps = in.readCount();
        eventsBeforeGap = in.readCount();
        historyCuts = in.readCount();
        racyEvents = in.readCount();
        narrowings = in.readCount();
        narrowestWindow = in.readCount();
        forgottenPairs = in.readCount();
        unlisted = in.readCount();
        for (int i = 0; i < spans.length; i++) {
            spans[i] = in.readCount();
        }
        variables.restore(in);
        sites.restore(in);
        for (long left = in.readCount(); left > 0; left--) {
            addPair(in.readLong(), in.readCount());
        }
        for (long left = in.readCount(); left > 0; left--) {
            noteShadowed(in.readLong());
        }
    }
}
