package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.Caller;
import dev.shortrace.agent.hooks.Fingerprints;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.record.RunningTests.Test;
import dev.shortrace.connectors.wire.BatchBuilder;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Names the sites of one batch, each once.
 *
 * <pre>
 * Cache.get(Cache.java:41)            the place
 * &#64;in com.acme                        its package
 * &#64;holder com.acme.Shop.names         the field that holds the object, array or lock, if it is known
 * &#64;test com.acme.ShopTest.buys        the test that was running, if any
 * com.acme.Shop.buy(Shop.java:12)     the callers, innermost first
 * </pre>
 */
final class SiteNames {
    static final int OWN_CALLERS = 16;
    static final int LIBRARY_CALLERS = 8;

    /** The callers that a confirmed race shows. */
    private static final int ALL_CALLERS = 200;

    private static final byte[] HOLDER = "\n@holder ".getBytes(StandardCharsets.UTF_8);
    private static final byte[] TEST = "\n@test ".getBytes(StandardCharsets.UTF_8);
    private static final int NUMBER_MASK = BatchBuilder.MOST_NAMES - 1;

    private final BatchBuilder batch;
    private final Sites sites;
    private final SiteTexts texts;
    private final int tracedCallers;
    private final CallerBudget own;
    private final CallerBudget library;
    private final ByteArrayOutputStream text = new ByteArrayOutputStream();

    /** Open addressing. A slot has the top 50 bits of a hash of all the site's parts, then the name's number. */
    private final long[] slots = new long[2 * BatchBuilder.MOST_NAMES];

    /** The stack trace that was named last, and its text. One access may be several events. */
    private @Nullable Throwable lastTrace;

    private String lastCallers = "";
    private long omitted;
    private volatile long omittedSoFar;

    /** Pass the number of callers to take from a stack trace. A lossy destination has little room for a rush of them. */
    SiteNames(BatchBuilder batch, Sites sites, SiteTexts texts, int tracedCallers, boolean lossless) {
        this.batch = batch;
        this.sites = sites;
        this.texts = texts;
        this.tracedCallers = tracedCallers;
        long capacity = lossless ? 16 << 20 : 1 << 20;
        own = new CallerBudget(capacity, 3);
        library = new CallerBudget(capacity, 1);
    }

    /** Pass the size of the batch. */
    void endBatch(int events) {
        Arrays.fill(slots, 0);
        own.earn(events);
        library.earn(events);
        omittedSoFar = omitted;
    }

    /** How many events have gone without their callers for want of budget. Any thread. */
    long omitted() {
        return omittedSoFar;
    }

    /**
     * The number of a site's name.
     *
     * @param stack a {@link Caller}, a stack trace or null
     * @param shared whether the event is likelier than most to end up in a report
     */
    int of(int site, @Nullable Object stack, int holder, @Nullable Test test, boolean shared) {
        long hash = (long) site << 32 | holder;
        if (test != null) {
            hash = Fingerprints.mix(hash, test.serial);
        }
        if (stack instanceof Caller callers) {
            boolean isOwn = sites.isOwn(site);
            CallerBudget budget = isOwn ? own : library;
            if (budget.allows(shared)) {
                return withCallers(hash, site, callers, holder, test);
            }
            int known = find(Fingerprints.mix(hash, hashOf(callers, isOwn)));
            if (known >= 0) {
                return known;
            }
            omitted++;
        } else if (stack instanceof Throwable trace) {
            return withTrace(hash, site, trace, holder, test);
        }
        hash = Fingerprints.mix(hash, 0);
        int known = find(hash);
        if (known < 0) {
            begin(site, holder, test);
            return add(hash, ~known);
        }
        return known;
    }

    /** As {@link #of}, with all the callers that the stack has, and whatever they cost. */
    int inFull(int site, @Nullable Object stack, int holder, @Nullable Test test) {
        begin(site, holder, test);
        if (stack instanceof Throwable trace) {
            text.writeBytes(
                    StackTraces.callersOf(sites.get(site), trace, ALL_CALLERS).getBytes(StandardCharsets.UTF_8));
        } else if (stack instanceof Caller callers) {
            append(callers, ALL_CALLERS);
        }
        return batch.start(text.toByteArray()).name();
    }

    private void append(Caller callers, int most) {
        Caller caller = callers;
        for (int left = most; left > 0 && caller != null; left--) {
            text.writeBytes(texts.asCaller(caller.site));
            caller = caller.outer;
        }
    }

    private int withCallers(long parts, int site, Caller callers, int holder, @Nullable Test test) {
        boolean isOwn = sites.isOwn(site);
        long hash = Fingerprints.mix(parts, hashOf(callers, isOwn));
        int known = find(hash);
        if (known >= 0) {
            return known;
        }
        begin(site, holder, test);
        append(callers, isOwn ? OWN_CALLERS : LIBRARY_CALLERS);
        (isOwn ? own : library).spend(text.size());
        return add(hash, ~known);
    }

    private int withTrace(long parts, int site, Throwable trace, int holder, @Nullable Test test) {
        if (!trace.equals(lastTrace)) {
            lastTrace = trace;
            lastCallers = StackTraces.callersOf(sites.get(site), trace, tracedCallers);
        }
        long hash = Fingerprints.mix(parts, 1);
        for (int i = 0; i < lastCallers.length(); i++) {
            hash = Fingerprints.mix(hash, lastCallers.charAt(i));
        }
        int known = find(hash);
        if (known >= 0) {
            return known;
        }
        begin(site, holder, test);
        text.writeBytes(lastCallers.getBytes(StandardCharsets.UTF_8));
        return add(hash, ~known);
    }

    private void begin(int site, int holder, @Nullable Test test) {
        text.reset();
        text.writeBytes(texts.of(site));
        if (holder != Sites.NONE) {
            text.writeBytes(HOLDER);
            text.writeBytes(texts.of(holder));
        }
        if (test != null) {
            text.writeBytes(TEST);
            text.writeBytes(test.name);
        }
    }

    /** The name's number, or the complement of the free slot for it. */
    private int find(long hash) {
        int at = (int) hash & (slots.length - 1);
        for (long slot = slots[at]; slot != 0; slot = slots[at]) {
            if ((slot & ~NUMBER_MASK) == (hash & ~NUMBER_MASK)) {
                return (int) slot & NUMBER_MASK;
            }
            at = (at + 1) & (slots.length - 1);
        }
        return ~at;
    }

    private int add(long hash, int slot) {
        int number = batch.start(text.toByteArray()).name();
        slots[slot] = (hash & ~NUMBER_MASK) | number;
        return number;
    }

    /** Stacks that differ only beyond what is written share a name. */
    private static long hashOf(Caller callers, boolean isOwn) {
        if (callers.ownHash == 0) {
            long hash = 1;
            Caller caller = callers;
            for (int i = 0; i < OWN_CALLERS && caller != null; i++, caller = caller.outer) {
                hash = Fingerprints.mix(hash, caller.site);
                callers.libraryHash = i < LIBRARY_CALLERS ? hash : callers.libraryHash;
            }
            callers.ownHash = hash;
        }
        return isOwn ? callers.ownHash : callers.libraryHash;
    }
}
