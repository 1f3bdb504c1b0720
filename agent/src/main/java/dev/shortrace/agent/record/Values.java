package dev.shortrace.agent.record;

import dev.shortrace.detectors.Op;
import java.util.Arrays;

/**
 * Records accesses to the values of lists and maps. Each element and each key is a variable, so that threads may replace
 * different values at once.
 *
 * <p>A call that reads all values must race with each replacement, and cannot name them all. So a thread that replaces a
 * value also writes a <em>summary</em> variable of the collection which no other thread writes. Such a call reads every
 * summary that is in use, and the one that the next thread will get.
 */
final class Values {
    /** The keys of the summaries go down from here. */
    static final long FIRST_SUMMARY = -2;

    /** Further threads get no summary, which only loses races. */
    private static final int MOST_SUMMARIES = 8;

    private static final long[] NO_WRITERS = {};

    private final TraceBuilder trace;
    private final Variables variables;

    Values(TraceBuilder trace, Variables variables) {
        this.trace = trace;
        this.variables = variables;
    }

    /** The key is an index, or a number from {@link MapKeys}. */
    void read(ThreadState thread, Shadow collection, long key, int site) {
        if (variables.begin(thread, Op.READ, collection, key, false)) {
            trace.value(thread, Op.READ, collection, key, site);
        }
    }

    void readAll(ThreadState thread, Shadow collection, int site) {
        if (variables.begin(thread, Op.READ, collection, ReadsFrom.WHOLE, false)) {
            int summaries = Math.min(writers(collection).length + 1, MOST_SUMMARIES);
            for (int i = 0; i < summaries; i++) {
                trace.value(thread, Op.READ, collection, FIRST_SUMMARY - i, site);
            }
        }
    }

    void write(ThreadState thread, Shadow collection, int site, long... keys) {
        if (keys.length == 0) {
            return;
        }
        variables.begin(thread, Op.WRITE, collection, keys.length == 1 ? keys[0] : ReadsFrom.WHOLE, false);
        for (long key : keys) {
            trace.value(thread, Op.WRITE, collection, key, site);
        }
        long[] writers = writers(collection);
        int summary = 0;
        while (summary < writers.length && writers[summary] != thread.serial) {
            summary++;
        }
        if (summary < MOST_SUMMARIES) {
            if (summary == writers.length) {
                writers = Arrays.copyOf(writers, summary + 1);
                writers[summary] = thread.serial;
                collection.valueWriters = writers;
            }
            trace.value(thread, Op.WRITE, collection, FIRST_SUMMARY - summary, site);
        }
    }

    private static long[] writers(Shadow collection) {
        return collection.valueWriters == null ? NO_WRITERS : collection.valueWriters;
    }
}
