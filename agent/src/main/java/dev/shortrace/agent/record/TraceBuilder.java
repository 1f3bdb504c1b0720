package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.record.Operands.Sort;
import dev.shortrace.agent.sink.Outbox;
import dev.shortrace.connectors.wire.BatchBuilder;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts events into batches, and full batches into the outbox. */
final class TraceBuilder {
    /** The callers that a confirmed race shows. */
    private static final int WHOLE_STACK = 200;

    private final @Nullable Traps traps;
    private final Outbox outbox;
    private final Sites sites;
    private final int stackDepth;

    /** The mark that all events have under {@code sync=own}, where there is no full trace; otherwise 0. */
    private final int ownOnly;

    private final SiteTexts texts;
    private final Operands operands;
    private final BatchBuilder batch = new BatchBuilder();

    /** The numbers in this batch of threads, their origins and call stacks. */
    private final Map<String, Integer> numbers = new HashMap<>();

    private long batchNumber;
    private int noName;
    private @Nullable Throwable stack;
    private String stackText = "";

    /** For each site, the last batch to hold its name, and the name's number there. */
    private long[] siteNames = new long[0];

    TraceBuilder(Outbox outbox, Sites sites, int stackDepth, boolean allSync, @Nullable Traps traps) {
        this.traps = traps;
        this.ownOnly = allSync ? 0 : Actions.ASSUMED;
        this.outbox = outbox;
        this.sites = sites;
        this.stackDepth = stackDepth;
        texts = new SiteTexts(sites);
        operands = new Operands(batch, texts);
        begin();
    }

    /** The stack of the accesses that follow. */
    void setStack(Throwable value) {
        stack = value;
        stackText = "";
    }

    /** The key is the index of an element or the number of a field. */
    void access(ThreadState thread, Op op, Shadow shadow, boolean element, int key, int site) {
        access(thread, op, shadow, element ? Sort.ELEMENT : Sort.FIELD, key, site);
    }

    /** The key is an index, a number from {@link MapKeys}, or a summary of {@link Values}. */
    void value(ThreadState thread, Op op, Shadow shadow, long key, int site) {
        access(thread, op, shadow, Sort.ELEMENT, key, site);
    }

    void object(ThreadState thread, Op op, Shadow shadow, int site) {
        access(thread, op, shadow, Sort.OBJECT, 0, site);
    }

    /** Writes a race that a hold has proved, in a batch that has room for all of it. */
    void observedRace(Traps.Access held, Traps.Access other) {
        flush();
        int[] threads = {thread(held.thread()), thread(other.thread())};
        int variable = operands.of(held.shadow(), held.sort(), held.key());
        batch.add(threads[0], observed(held), variable, observedSite(held));
        batch.add(threads[1], observed(other), variable, observedSite(other));
        batch.add(threads[1], Op.END.code() | Actions.OBSERVED, noName, noName);
    }

    void lock(ThreadState thread, int action, Section section) {
        if (takes(action)) {
            batch().add(thread(thread), action, operands.of(section.lock, Sort.OBJECT, 0), site(section.site));
        }
    }

    void unlock(ThreadState thread, int marks, Shadow lock) {
        if (takes(marks)) {
            batch().add(thread(thread), Op.RELEASE.code() | marks, operands.of(lock, Sort.OBJECT, 0), noName);
        }
    }

    void signal(ThreadState thread, int action, Shadow shadow, long key, String label) {
        if (takes(action)) {
            batch().add(thread(thread), action, operands.signal(shadow, key), label.isEmpty() ? noName : text(label));
        }
    }

    void thread(ThreadState thread, Op op, ThreadState other) {
        batch().add(thread(thread), op.code() | ownOnly, name(other), op == Op.FORK ? text(other.origin) : noName);
    }

    /** Writes the group after the events so far. Returns false if the outbox has no room for it now. */
    boolean group(List<TextEvent> group) {
        flush();
        return outbox.offerBeforeGap(TextEvent.batch(group));
    }

    /** Hands over the events so far. */
    void flush() {
        if (batch.size() > 0) {
            outbox.take(batch);
            begin();
        }
    }

    /** Events are missing between those so far and those to come. */
    void gap() {
        flush();
        outbox.gap();
    }

    long batchNumber() {
        return batchNumber;
    }

    private void access(ThreadState thread, Op op, Shadow shadow, Sort sort, long key, int site) {
        int action = op.code() | thread.accessMarks;
        if (traps != null) {
            traps.access(this, thread, action, shadow, sort, key, site);
        }
        if (takes(action)) {
            batch().add(thread(thread), action | ownOnly, operands.of(shadow, sort, key), accessSite(site));
        }
    }

    private static int observed(Traps.Access access) {
        return Actions.code(access.action()) | (access.action() & Actions.OWN) | Actions.OBSERVED;
    }

    private int observedSite(Traps.Access access) {
        Throwable whole = access.stack();
        return whole == null
                ? site(access.site())
                : text(StackTraces.withCallers(sites.get(access.site()).frame(), whole, WHOLE_STACK));
    }

    private boolean takes(int action) {
        return ownOnly == 0 || (action & Actions.INCIDENTAL) == 0;
    }

    /** The batch, which is not full. */
    private BatchBuilder batch() {
        if (batch.isFull()) {
            flush();
        }
        return batch;
    }

    private void begin() {
        numbers.clear();
        batchNumber++;
        operands.beginBatch();
        noName = text("");
    }

    /** A batch says where each of its threads was started, since the fork may be long gone. */
    private int thread(ThreadState thread) {
        int name = name(thread);
        if (!thread.originWritten) {
            thread.originWritten = true;
            int origin = text(thread.origin);
            if (origin != noName) {
                batch.add(name, Op.ORIGIN.code() | ownOnly, noName, origin);
            }
        }
        return name;
    }

    private int name(ThreadState thread) {
        if (thread.batch != batchNumber) {
            thread.batch = batchNumber;
            thread.number = text(thread.name);
            thread.originWritten = false;
        }
        return thread.number;
    }

    private int text(String text) {
        Integer number = numbers.get(text);
        if (number == null) {
            number = batch.start(text.getBytes(StandardCharsets.UTF_8)).name();
            numbers.put(text, number);
        }
        return number;
    }

    private int accessSite(int site) {
        if (stack == null) {
            return site(site);
        }
        if (stackText.isEmpty()) {
            stackText = StackTraces.withCallers(sites.get(site).frame(), stack, stackDepth);
        }
        return text(stackText);
    }

    private int site(int site) {
        if (site == Sites.NONE) {
            return noName;
        }
        if (site >= siteNames.length) {
            siteNames = Arrays.copyOf(siteNames, 2 * site);
        }
        if (siteNames[site] >>> 16 != batchNumber) {
            siteNames[site] = batchNumber << 16 | batch.start(texts.of(site)).name();
        }
        return (int) siteNames[site] & 0xFFFF;
    }
}
