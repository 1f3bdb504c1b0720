package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.Kind;
import dev.shortrace.agent.instrument.Site.Use;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.detectors.Op;

/** Records reads and writes: of fields, of array elements, and of unsynchronised JDK objects as one variable each. */
final class Variables {
    private final TraceBuilder trace;
    private final Sites sites;
    private final ReadsFrom readsFrom;
    private final Sections sections;
    private final OwnTrace ownTrace;

    /** Counts the writes of JDK objects, which share places. A loop need not repeat its read while the count stands. */
    private final int[] versions = new int[256];

    Variables(TraceBuilder trace, Sites sites, ReadsFrom readsFrom, Sections sections, OwnTrace ownTrace) {
        this.ownTrace = ownTrace;
        this.trace = trace;
        this.sites = sites;
        this.readsFrom = readsFrom;
        this.sections = sections;
    }

    /** The key is the index of an element or the number of a field. */
    void access(ThreadState thread, Op op, Shadow shadow, boolean element, int key, int site) {
        if (op == Op.WRITE && !element && shadow.writer == null) {
            // Unless a constructor makes its first write, the object may be of any age.
            shadow.writtenInUse |= !sites.get(site).method().equals("<init>");
        }
        if (begin(thread, op, shadow, key, sites.isOptimisticRead(site))) {
            trace.access(thread, op, shadow, element, key, site);
            readsFrom.recorded(thread, op, shadow, key);
        }
    }

    /** One side of a copy. Both are recorded before it happens, the read first. */
    void range(ThreadState thread, Op op, Shadow shadow, int from, int length, int site) {
        if (length > Kind.LONGEST_RANGE) {
            sections.untraced(thread);
        }
        if (begin(thread, op, shadow, ReadsFrom.WHOLE, false)) {
            for (int i = 0; i < Math.min(length, Kind.LONGEST_RANGE); i++) {
                trace.access(thread, op, shadow, true, from + i, site);
            }
        }
        if (op == Op.READ) {
            thread.reading = shadow;
        }
    }

    /** A call on a JDK object. One that changes its receiver also reads it: what it removes, another put there. */
    void object(ThreadState thread, Shadow shadow, Use use, int site) {
        int version = versions[(int) shadow.id & (versions.length - 1)];
        boolean repeated = thread.lastRead == shadow.id && thread.lastReadAt == ((long) version << 32 | site);
        boolean updatesOwn = use == Use.UPDATE && thread.equals(shadow.writer);
        if (!repeated && !updatesOwn && begin(thread, Op.READ, shadow, ReadsFrom.WHOLE, false)) {
            trace.object(thread, Op.READ, shadow, site);
            thread.lastRead = shadow.id;
            thread.lastReadAt = (long) version << 32 | site;
        }
        thread.reading = shadow;
        if (use == Use.UPDATE) {
            write(thread, shadow, site);
        } else if (use.mayChange()) {
            readsFrom.write(thread, shadow, ReadsFrom.WHOLE);
        }
    }

    /** A call that may depend on the object, and does not race on it. */
    void looked(ThreadState thread, Shadow shadow) {
        ownTrace.looked(thread, shadow);
    }

    void write(ThreadState thread, Shadow shadow, int site) {
        versions[(int) shadow.id & (versions.length - 1)]++;
        begin(thread, Op.WRITE, shadow, ReadsFrom.WHOLE, false);
        trace.object(thread, Op.WRITE, shadow, site);
    }

    /** Returns whether the access goes into the trace. */
    boolean begin(ThreadState thread, Op op, Shadow shadow, long key, boolean optimisticRead) {
        readsFrom.reach(thread, shadow);
        if (op == Op.WRITE) {
            readsFrom.write(thread, shadow, key);
        } else if (thread.optimistic || optimisticRead) {
            readsFrom.dependOn(thread, shadow, key);
            return false;
        } else if (mayHaveComeUnseen(thread, shadow, key)) {
            if (!thread.inOwnCode) {
                shadow.touch(thread);
                sections.untraced(thread);
                return false;
            }
            readsFrom.dependOn(thread, shadow, key);
        }
        sections.recordAcquires(thread);
        thread.accessMarks = ownTrace.access(thread, shadow);
        shadow.writtenInUse |= op == Op.WRITE && !mayPrepare(thread, shadow);
        return true;
    }

    /** Whether a write may be one by which a library's code fills a new object before it passes the object on. */
    private static boolean mayPrepare(ThreadState thread, Shadow shadow) {
        return !thread.inOwnCode
                && shadow.isBeingInitialisedBy(thread)
                && (shadow.holder == Sites.NONE || shadow.heldBy == (int) thread.serial);
    }

    /**
     * Whether the read is of a value that a library's code gave a new object in another thread, and sampling may have left
     * out the access through which the object was passed on. If that went through a final field, as in a lock-free cache of
     * immutable values, the read is safe. So it must not race with that write.
     */
    private static boolean mayHaveComeUnseen(ThreadState thread, Shadow shadow, long key) {
        ThreadState writer = shadow.writer;
        return !shadow.writtenInUse
                && writer != null
                && (thread.sampled || writer.sampled)
                && !writer.equals(thread)
                && (shadow.writtenKeys & Writes.mask(key)) != 0;
    }
}
