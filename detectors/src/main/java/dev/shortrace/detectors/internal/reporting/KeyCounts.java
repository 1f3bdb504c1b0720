package dev.shortrace.detectors.internal.reporting;

import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import it.unimi.dsi.fastutil.longs.Long2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The findings of one kind that have been reported, each with the number of its events, in bounded memory. */
public final class KeyCounts {
    private static final int MAX_OCCURRENCES = 1000;
    private static final int MAX_SHADOWED = 4096;

    /** How many events had a finding of this kind. */
    public long events;

    /** How many keys were forgotten, and so may be reported again. */
    long forgotten;

    /** How many shadowed findings found no room. */
    long unlisted;

    private final int capacity;

    /** The events of each key, least recently seen first. */
    private final Long2LongLinkedOpenHashMap counts = new Long2LongLinkedOpenHashMap(0);

    /** The fingerprint of each key that differs from it. */
    private final Long2LongOpenHashMap fingerprints = new Long2LongOpenHashMap(0);

    /** The fingerprint of each finding that a nearer one hid, by its identity. */
    private final Long2LongLinkedOpenHashMap shadowed = new Long2LongLinkedOpenHashMap(0);

    KeyCounts(int capacity) {
        this.capacity = Math.max(1, capacity);
    }

    /** Counts a finding, and tells whether it is the first with its key. */
    public boolean add(Signature signature) {
        shadowed.remove(signature.identity());
        if (signature.key() != signature.fingerprint()) {
            fingerprints.put(signature.key(), signature.fingerprint());
        }
        return add(signature.key(), 1);
    }

    private boolean add(long key, long count) {
        long before = counts.getAndMoveToLast(key);
        counts.put(key, before + count);
        if (counts.size() > capacity) {
            remove(counts.firstLongKey());
            forgotten++;
        }
        return before == 0;
    }

    public boolean contains(Signature signature) {
        return counts.containsKey(signature.key());
    }

    public void remove(long key) {
        counts.remove(key);
        fingerprints.remove(key);
    }

    public long distinct() {
        return counts.size() + forgotten;
    }

    /** Notes a finding that is not reported because its last event has a nearer partner. */
    public void noteShadowed(Signature signature) {
        if (!contains(signature)) {
            noteShadowed(signature.identity(), signature.fingerprint());
        }
    }

    private void noteShadowed(long identity, long fingerprint) {
        if (shadowed.size() < Math.min(capacity / 4, MAX_SHADOWED)) {
            shadowed.put(identity, fingerprint);
        } else if (!shadowed.containsKey(identity)) {
            unlisted++;
        }
    }

    /** An upper bound: a hash table may be as little as three eighths full. */
    public long reservedBytes() {
        return 64L * (counts.size() + shadowed.size()) + 43L * fingerprints.size();
    }

    Map<String, Long> byKey() {
        return mostFrequent(counts, counts.keySet());
    }

    /** As {@link #byKey}, for the keys that are not fingerprints. */
    Map<String, Long> byQualifiedKey() {
        return mostFrequent(counts, fingerprints.keySet());
    }

    Map<String, Long> byFingerprint() {
        Long2LongOpenHashMap sums = new Long2LongOpenHashMap(counts.size());
        for (long key : counts.keySet().toLongArray()) {
            sums.addTo(fingerprints.getOrDefault(key, key), counts.get(key));
        }
        return mostFrequent(sums, sums.keySet());
    }

    private static Map<String, Long> mostFrequent(Long2LongMap counts, LongSet chosen) {
        long[] hashes = chosen.toLongArray();
        long[] order = new long[hashes.length];
        Arrays.setAll(order, i -> -counts.get(hashes[i]));
        LongArrays.quickSort(order, hashes);
        Map<String, Long> occurrences = new LinkedHashMap<>();
        for (int i = 0; i < Math.min(order.length, MAX_OCCURRENCES); i++) {
            occurrences.put(Signature.text(hashes[i]), -order[i]);
        }
        return Collections.unmodifiableMap(occurrences);
    }

    List<String> shadowedIdentities() {
        return shadowed.keySet().longStream().mapToObj(Signature::text).toList();
    }

    /** Several identities may share a fingerprint, which is then listed once, and only if none of them was reported. */
    List<String> shadowedFingerprints() {
        LongSet listed = new LongOpenHashSet(fingerprints.values());
        List<String> hidden = new ArrayList<>();
        for (long fingerprint : shadowed.values().toLongArray()) {
            if (!counts.containsKey(fingerprint) && listed.add(fingerprint)) {
                hidden.add(Signature.text(fingerprint));
            }
        }
        return List.copyOf(hidden);
    }

    /** Writes the tables. The owner writes the counters. */
    public void save(StateOutput out) throws IOException {
        out.writeLong(counts.size());
        for (long key : counts.keySet().toLongArray()) {
            out.writeLong(key);
            out.writeLong(counts.get(key));
            out.writeLong(fingerprints.getOrDefault(key, key));
        }
        out.writeLong(shadowed.size());
        for (long identity : shadowed.keySet().toLongArray()) {
            out.writeLong(identity);
            out.writeLong(shadowed.get(identity));
        }
    }

    public void restore(StateInput in) throws IOException {
        for (long left = in.readCount(); left > 0; left--) {
            long key = in.readLong();
            add(key, in.readCount());
            long fingerprint = in.isVersionOne() ? key : in.readLong();
            if (fingerprint != key) {
                fingerprints.put(key, fingerprint);
            }
        }
        for (long left = in.readCount(); left > 0; left--) {
            long identity = in.readLong();
            noteShadowed(identity, in.isVersionOne() ? identity : in.readLong());
        }
    }
}
