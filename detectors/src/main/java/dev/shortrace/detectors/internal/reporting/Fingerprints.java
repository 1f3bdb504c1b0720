package dev.shortrace.detectors.internal.reporting;

import dev.shortrace.detectors.internal.storage.NamedTable;
import dev.shortrace.detectors.internal.storage.Sites;
import dev.shortrace.detectors.internal.storage.Table;
import dev.shortrace.events.Names;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;

/** Works out the {@link Signature} of a finding. Baselines store these values, so they never change. */
public final class Fingerprints {
    private static final long IDENTITY = 0x6964656E74697479L;
    private static final long DEADLOCK = 0x646561646C6F636BL;

    /** The hashes of a text: as it is, and as it stays when the source is edited. */
    private record Hashes(long exact, long lasting) {
        static Hashes of(String exact, String lasting) {
            return new Hashes(Names.stableHash(exact), Names.stableHash(JavaNames.withoutCompilerNumbers(lasting)));
        }
    }

    private record SiteHashes(boolean qualified, Hashes place, String holderName, Hashes holder) {}

    private final Sites sites;
    private final NamedTable variables;
    private final NamedTable locks;
    private final RowCache<SiteHashes> siteHashes = new RowCache<>(site -> hashSite((int) site));
    private final RowCache<Hashes> fieldHashes;
    private final RowCache<Hashes> lockHashes;

    Fingerprints(Sites sites, NamedTable variables, NamedTable locks) {
        this.sites = sites;
        this.variables = variables;
        this.locks = locks;
        fieldHashes = new RowCache<>(variable -> hashOperand(variables.name((int) variable)));
        lockHashes = new RowCache<>(lock -> hashOperand(locks.name((int) lock)));
    }

    /** The signature of a race or a suspect, whichever access came first. */
    public Signature ofAccesses(int variable, int site, int otherSite) {
        long pair = unordered(ofName(sites, site), ofName(sites, otherSite));
        if (sites.isMissing(site) || sites.isMissing(otherSite)) {
            pair = ordered(pair, ofName(variables, variable));
        }
        long fingerprint = HashCommon.murmurHash3(pair);
        if (!isQualified(site) && !isQualified(otherSite)) {
            return new Signature(fingerprint, fingerprint, fingerprint);
        }
        SiteHashes one = siteHashes.get(site);
        SiteHashes other = siteHashes.get(otherSite);
        SiteHashes holding = JavaNames.prefersHolder(one.holderName, other.holderName) ? one : other;
        Hashes field = holding.holderName.isEmpty() ? fieldHashes.get(variable) : holding.holder;
        long identity = ordered(unordered(one.place.lasting, other.place.lasting), field.lasting);
        long key = ordered(unordered(one.place.exact, other.place.exact), field.exact);
        return new Signature(fingerprint, HashCommon.murmurHash3(identity ^ IDENTITY), HashCommon.murmurHash3(key));
    }

    /** The signature of one thread's part in a deadlock: it took a lock at {@code heldSite}, and now wants another. */
    public Signature ofWait(int heldSite, int site, int lock) {
        long fingerprint = ordered(ofName(sites, heldSite), ofName(sites, site));
        if (sites.isMissing(site)) {
            fingerprint = ordered(fingerprint, ofName(locks, lock));
        }
        if (!isQualified(site)) {
            return new Signature(fingerprint, fingerprint, fingerprint);
        }
        Hashes held = siteHashes.get(heldSite).place;
        SiteHashes wanted = siteHashes.get(site);
        Hashes field = wanted.holderName.isEmpty() ? lockHashes.get(lock) : wanted.holder;
        return new Signature(
                fingerprint,
                ordered(ordered(held.lasting, wanted.place.lasting), field.lasting) ^ IDENTITY,
                ordered(ordered(held.exact, wanted.place.exact), field.exact));
    }

    /** The signature of a deadlock. Equal waits count once, so that a longer cycle through the same code is the same. */
    public static Signature ofCycle(List<Signature> waits) {
        return new Signature(
                ofSet(waits, Signature::fingerprint), ofSet(waits, Signature::identity), ofSet(waits, Signature::key));
    }

    /** A hash of the first line of a row's name. */
    public static long ofName(NamedTable table, int row) {
        return row == Table.NONE ? 0 : table.names.stableHash(table.id(row));
    }

    /** Drops what was derived from the numbers of rows, after they have changed. */
    public void invalidate() {
        siteHashes.clear();
        fieldHashes.clear();
        lockHashes.clear();
    }

    private boolean isQualified(int site) {
        return sites.hasAttributes(site) && siteHashes.get(site).qualified;
    }

    private SiteHashes hashSite(int site) {
        SiteText text = SiteText.parse(sites.text(site));
        return new SiteHashes(
                text.qualified(),
                Hashes.of(text.frame(), text.method()),
                text.holder(),
                Hashes.of(text.holder(), text.holder()));
    }

    private static Hashes hashOperand(String operand) {
        String bare = JavaNames.withoutObject(operand);
        return Hashes.of(bare, bare);
    }

    private static long ofSet(List<Signature> waits, ToLongFunction<Signature> part) {
        long[] parts = new long[waits.size()];
        Arrays.setAll(parts, i -> part.applyAsLong(waits.get(i)));
        Arrays.sort(parts);
        long hash = DEADLOCK;
        for (int i = 0; i < parts.length; i++) {
            hash = i > 0 && parts[i] == parts[i - 1] ? hash : ordered(hash, parts[i]);
        }
        return HashCommon.murmurHash3(hash);
    }

    private static long ordered(long first, long second) {
        return HashCommon.murmurHash3(first) + second;
    }

    private static long unordered(long one, long other) {
        return ordered(Math.min(one, other), Math.max(one, other));
    }
}
