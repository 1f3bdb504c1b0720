package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Site.Use;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.record.TypeInfo.Role;
import dev.shortrace.detectors.Op;
import java.lang.reflect.Array;
import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/** Records reads and writes: of fields, of array elements, and of unsynchronised JDK objects as one variable each. */
final class Variables {
    /** The elements at the start of a copy that are recorded. */
    private static final int LONGEST_RANGE = 128;

    private static final long ACCESS_ORDER = Types.offsetOf(LinkedHashMap.class, "accessOrder");

    private final TraceBuilder trace;
    private final Sites sites;
    private final Types types;
    private final Shadows shadows;
    private final Accesses accesses;
    private final Sections sections;

    Variables(TraceBuilder trace, Sites sites, Types types, Shadows shadows, Accesses accesses, Sections sections) {
        this.trace = trace;
        this.sites = sites;
        this.types = types;
        this.shadows = shadows;
        this.accesses = accesses;
        this.sections = sections;
    }

    void field(Actor actor, Op op, Object target, int hash, int field, int site) {
        Shadow shadow = sites.get(field).use() == Use.STATIC
                ? shadows.of(Types.holder((Class<?>) target, sites.get(field)))
                : shadows.of(target, hash);
        if (begin(actor, op, shadow, field, sites.isGlance(site))) {
            trace.field(actor, op, shadow, field, site);
            accesses.recorded(actor, op, shadow, field);
        }
    }

    void element(Actor actor, Op op, Object array, int index, int site) {
        if (op == Op.READ || (index >= 0 && index < Array.getLength(array))) {
            Shadow shadow = shadows.of(array);
            if (begin(actor, op, shadow, index, sites.isGlance(site))) {
                trace.element(actor, op, shadow, index, site);
                accesses.recorded(actor, op, shadow, index);
            }
        }
    }

    /** One side of a copy. Both are recorded before it happens, the read first. */
    void range(Actor actor, Op op, Object array, int from, int length, int site) {
        if (length > LONGEST_RANGE) {
            sections.untraced(actor);
        }
        Shadow shadow = shadows.of(array);
        if (begin(actor, op, shadow, Accesses.WHOLE, false)) {
            for (int i = 0; i < Math.min(length, LONGEST_RANGE); i++) {
                trace.element(actor, op, shadow, from + i, site);
            }
        }
        if (op == Op.READ) {
            actor.reading = shadow;
        }
    }

    /** A call is about to be made. One that changes its receiver also reads it: what it removes, another put there. */
    void call(Actor actor, Object receiver, int site) {
        Shadow shadow = variableOf(receiver);
        if (shadow == null) {
            sections.untraced(actor);
            return;
        }
        Site place = sites.get(site);
        if (place.use() == Use.NONE) {
            return;
        }
        if (begin(actor, Op.READ, shadow, Accesses.WHOLE, false)) {
            trace.object(actor, Op.READ, shadow, site);
        }
        actor.reading = shadow;
        if (place.use() == Use.UPDATE || reorders(receiver, place)) {
            write(actor, shadow, site);
        } else if (place.use() == Use.CHANGE) {
            accesses.write(actor, shadow, Accesses.WHOLE);
        }
    }

    /** A call that may change a collection has returned. If the structure is the same, a value may still be new. */
    void returned(Actor actor, Object receiver, boolean changed, int site) {
        Shadow shadow = changed ? variableOf(receiver) : null;
        if (shadow == null) {
            sections.untraced(actor);
        } else {
            write(actor, shadow, site);
        }
    }

    private void write(Actor actor, Shadow shadow, int site) {
        begin(actor, Op.WRITE, shadow, Accesses.WHOLE, false);
        trace.object(actor, Op.WRITE, shadow, site);
    }

    /** Returns whether the access goes into the trace. */
    private boolean begin(Actor actor, Op op, Shadow shadow, long key, boolean glance) {
        accesses.reach(actor, shadow);
        if (op == Op.WRITE) {
            accesses.write(actor, shadow, key);
        } else if (actor.optimistic || glance) {
            accesses.dependOn(actor, shadow);
            return false;
        }
        sections.showAll(actor);
        return true;
    }

    /** The unsynchronised object behind a receiver, through any views. */
    private @Nullable Shadow variableOf(Object receiver) {
        TypeInfo set = null;
        Object object = receiver;
        while (object != null) {
            TypeInfo type = types.of(object.getClass());
            if (type.role == Role.UNSYNCHRONISED) {
                Shadow shadow = shadows.find(object);
                return shadow != null ? shadow : shadows.add(object, set == null ? type : set);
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
