package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.Kind;
import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Site.Use;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.record.TypeInfo.Role;
import dev.shortrace.detectors.Op;
import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/** Records reads and writes: of fields, of array elements, and of unsynchronised JDK objects as one variable each. */
final class Variables {
    private static final long ACCESS_ORDER = Types.offsetOf(LinkedHashMap.class, "accessOrder");

    private final TraceBuilder trace;
    private final Sites sites;
    private final Types types;
    private final Shadows shadows;
    private final ReadsFrom readsFrom;
    private final Sections sections;

    Variables(TraceBuilder trace, Sites sites, Types types, Shadows shadows, ReadsFrom readsFrom, Sections sections) {
        this.trace = trace;
        this.sites = sites;
        this.types = types;
        this.shadows = shadows;
        this.readsFrom = readsFrom;
        this.sections = sections;
    }

    /** The key is the index of an element or the number of a field. */
    void access(ThreadState thread, Op op, Shadow shadow, boolean element, int key, int site) {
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

    /** A call is about to be made. One that changes its receiver also reads it: what it removes, another put there. */
    void call(ThreadState thread, Object receiver, int hash, int site) {
        Shadow shadow = variableOf(receiver, hash);
        if (shadow == null) {
            sections.untraced(thread);
            return;
        }
        Site place = sites.get(site);
        if (place.use() == Use.NONE) {
            if (thread.lastCalled != shadow.id && place.member().startsWith("has")) {
                // Some iterators look at their collection for this, and no read in the section stands for the look.
                sections.untraced(thread);
            }
            return;
        }
        thread.lastCalled = shadow.id;
        boolean updatesOwn = place.use() == Use.UPDATE && thread.equals(shadow.writer);
        if (!updatesOwn && begin(thread, Op.READ, shadow, ReadsFrom.WHOLE, false)) {
            trace.object(thread, Op.READ, shadow, site);
        }
        thread.reading = shadow;
        if (place.use() == Use.UPDATE || reorders(receiver, place)) {
            write(thread, shadow, site);
        } else if (place.use() == Use.CHANGE) {
            readsFrom.write(thread, shadow, ReadsFrom.WHOLE);
        }
    }

    /** A call that may change a collection has returned. If the structure is the same, a value may still be new. */
    void returned(ThreadState thread, Object receiver, int hash, boolean changed, int site) {
        Shadow shadow = changed ? variableOf(receiver, hash) : null;
        if (shadow == null) {
            sections.untraced(thread);
        } else {
            write(thread, shadow, site);
        }
    }

    private void write(ThreadState thread, Shadow shadow, int site) {
        begin(thread, Op.WRITE, shadow, ReadsFrom.WHOLE, false);
        trace.object(thread, Op.WRITE, shadow, site);
    }

    /** Returns whether the access goes into the trace. */
    private boolean begin(ThreadState thread, Op op, Shadow shadow, long key, boolean optimisticRead) {
        readsFrom.reach(thread, shadow);
        if (op == Op.WRITE) {
            readsFrom.write(thread, shadow, key);
        } else if (thread.optimistic || optimisticRead) {
            readsFrom.dependOn(thread, shadow, key);
            return false;
        }
        sections.recordAcquires(thread);
        return true;
    }

    /** The unsynchronised object behind a receiver, through any views. */
    private @Nullable Shadow variableOf(Object receiver, int hash) {
        Shadow known = shadows.recent(receiver, hash);
        if (known != null && known.isVariable) {
            return known;
        }
        TypeInfo set = null;
        Object object = receiver;
        while (object != null) {
            TypeInfo type = types.of(object.getClass());
            if (type.role == Role.UNSYNCHRONISED) {
                if (type.delegate != TypeInfo.NO_FIELD && Types.U.getReference(object, type.delegate) == null) {
                    return null;
                }
                Shadow shadow = shadows.find(object);
                if (shadow == null) {
                    shadow = shadows.add(object, System.identityHashCode(object), set == null ? type : set);
                }
                shadow.isVariable = true;
                return shadow;
            } else if (type.role == Role.SET) {
                set = type;
            } else if (type.role != Role.VIEW) {
                return null;
            }
            object = Types.U.getReference(object, type.delegate);
        }
        return null;
    }

    /** A map in access order documents its queries as structural changes. */
    private static boolean reorders(Object receiver, Site site) {
        return receiver instanceof LinkedHashMap
                && site.member().startsWith("get")
                && Types.U.getBoolean(receiver, ACCESS_ORDER);
    }
}
