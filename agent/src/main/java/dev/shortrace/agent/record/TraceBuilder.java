package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.Caller;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.record.Operands.Sort;
import dev.shortrace.agent.sink.Outbox;
import dev.shortrace.connectors.wire.BatchBuilder;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts events into batches, and full batches into the outbox. */
final class TraceBuilder {
    private final @Nullable Traps traps;
    private final Outbox outbox;
    private final Sites sites;

    /** The mark that all events have under {@code sync=own}, where there is no full trace; otherwise 0. */
    private final int ownOnly;

    private final SiteNames siteNames;
    private final RunningTests tests = new RunningTests();
    private final Operands operands;
    private final BatchBuilder batch = new BatchBuilder();

    /** The numbers in this batch of threads, their origins and the labels of signals. */
    private final Map<String, Integer> numbers = new HashMap<>();

    private long batchNumber;
    private int noName;
    private @Nullable Object stack;

    TraceBuilder(Outbox outbox, Sites sites, int stackDepth, boolean allSync, @Nullable Traps traps) {
        this.traps = traps;
        this.ownOnly = allSync ? 0 : Actions.ASSUMED;
        this.outbox = outbox;
        this.sites = sites;
        SiteTexts texts = new SiteTexts(sites);
        siteNames = new SiteNames(batch, sites, texts, stackDepth, outbox.isLossless());
        operands = new Operands(batch, texts);
        begin();
    }

    /** The call stack of the ring's event at hand. */
    void setStack(@Nullable Object value) {
        stack = value;
    }

    @Nullable
    Object stack() {
        return stack;
    }

    RunningTests tests() {
        return tests;
    }

    /** How many events have gone without their callers. Any thread. */
    long omittedCallers() {
        return siteNames.omitted();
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
            batch().add(thread(thread), action, operands.of(section.lock, Sort.OBJECT, 0), lockSite(section));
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
            siteNames.endBatch(batch.size());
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
            batch().add(
                            thread(thread),
                            action | lazyMark(op, site) | ownOnly,
                            operands.of(shadow, sort, key),
                            accessSite(thread, shadow, sort, site));
        }
    }

    private int observed(Traps.Access access) {
        return Actions.code(access.action())
                | (access.action() & Actions.OWN)
                | lazyMark(Actions.op(access.action()), access.site())
                | Actions.OBSERVED;
    }

    private int lazyMark(Op op, int site) {
        return op == Op.WRITE && sites.isLazyWrite(site) ? Actions.LAZY : 0;
    }

    private int observedSite(Traps.Access access) {
        int holder = holderOf(access.shadow(), access.sort());
        return siteNames.inFull(access.site(), access.stack(), holder, tests.of(access.thread()));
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
        thread.epochIsOver = true;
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

    private int accessSite(ThreadState thread, Shadow shadow, Sort sort, int site) {
        return siteNames.of(site, stack, holderOf(shadow, sort), tests.of(thread), shadow.shared || shadow.isClass);
    }

    /** A lock that untraced code takes is shown at the nearest call in traced code. */
    private int lockSite(Section section) {
        int holder = section.lock.holder;
        if (section.site != Sites.NONE) {
            return siteNames.of(section.site, section.stack, holder, null, section.own);
        }
        return section.stack instanceof Caller call ? siteNames.of(call.site, call.outer, holder, null, false) : noName;
    }

    /** A field has a name of its own. */
    private static int holderOf(Shadow shadow, Sort sort) {
        return sort == Sort.FIELD ? Sites.NONE : shadow.holder;
    }
}
