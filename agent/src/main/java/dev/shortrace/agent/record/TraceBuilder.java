package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.sink.Outbox;
import dev.shortrace.connectors.wire.BatchBuilder;
import dev.shortrace.detectors.Op;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts events into batches, and full batches into the outbox. */
final class TraceBuilder {
    private final Outbox outbox;
    private final Sites sites;
    private final int stackDepth;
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

    TraceBuilder(Outbox outbox, Sites sites, int stackDepth) {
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
        batch().add(thread(thread), op.code(), operands.part(shadow, element, key), accessSite(site));
    }

    /** The key is an index, a number from {@link MapKeys}, or a summary of {@link Values}. */
    void value(ThreadState thread, Op op, Shadow shadow, long key, int site) {
        batch().add(thread(thread), op.code(), operands.value(shadow, key), accessSite(site));
    }

    void object(ThreadState thread, Op op, Shadow shadow, int site) {
        batch().add(thread(thread), op.code(), operands.object(shadow), accessSite(site));
    }

    void lock(ThreadState thread, Op op, Shadow lock, int site) {
        batch().add(thread(thread), op.code(), operands.object(lock), site(site));
    }

    void signal(ThreadState thread, Op op, Shadow shadow, long key) {
        batch().add(thread(thread), op.code(), operands.signal(shadow, key), noName);
    }

    void thread(ThreadState thread, Op op, ThreadState other) {
        batch().add(thread(thread), op.code(), name(other), op == Op.FORK ? text(other.origin) : noName);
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
                batch.add(name, Op.ORIGIN.code(), noName, origin);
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
