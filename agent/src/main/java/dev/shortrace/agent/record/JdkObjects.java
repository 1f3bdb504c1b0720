package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.CallStep;
import dev.shortrace.agent.hooks.Iterators;
import dev.shortrace.agent.hooks.JdkField;
import dev.shortrace.agent.hooks.Kind;
import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Site.Use;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.record.JdkType.Role;
import dev.shortrace.detectors.Op;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.text.ChoiceFormat;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Records the calls on the JDK's unsynchronised objects as reads and writes. */
final class JdkObjects {
    private static final long NO_KEY = -1;
    private static final long ACCESS_ORDER = Types.offsetOf(LinkedHashMap.class, "accessOrder");
    private static final JdkField SUBFORMATS = new JdkField("java.text.MessageFormat", "formats");

    private final Sites sites;
    private final Shadows shadows;
    private final Variables variables;
    private final Sections sections;
    private final CallTargets callTargets;
    private final Receiver receiver;
    private final Values values;
    private final MapKeys keys;

    /** The maps whose entries were asked for last, the latest first. An entry is looked for in these. */
    private final @Nullable Shadow[] iteratedMaps = new Shadow[8];

    JdkObjects(
            TraceBuilder trace,
            Sites sites,
            Types types,
            Shadows shadows,
            Variables variables,
            Sections sections,
            CallTargets callTargets) {
        this.callTargets = callTargets;
        this.sites = sites;
        this.shadows = shadows;
        this.variables = variables;
        this.sections = sections;
        receiver = new Receiver(sites, types, shadows);
        values = new Values(trace, variables);
        keys = new MapKeys(sites.fields, types, shadows);
    }

    void clear() {
        Arrays.fill(iteratedMaps, null);
    }

    /** The thread's next call is about this key. */
    void key(ThreadState thread, Object key, boolean byIdentity) {
        thread.key = keys.of(key, byIdentity);
        thread.keyByIdentity = byIdentity;
    }

    /** One step of a call that traced code makes. */
    void call(ThreadState thread, Object target, int hash, int site, long argument) {
        CallStep step = CallStep.of(argument);
        Object object = receiver.resolve(target, site);
        boolean recorded = false;
        if (!step.isBeforeCall() && thread.wrapped != null && isImplied(thread.wrapperSite)) {
            thread.wrapped = null;
        }
        if (object != null && receiver.locked) {
            if (step.isBeforeCall()) {
                thread.wrapped = shadowOf(object, target, hash);
                thread.wrapperSite = site;
            }
        } else if (object != null) {
            recorded = record(thread, target, hash, object, sites.get(site), site, argument);
        }
        if (!recorded && !step.isLook() && (object != null || callTargets.runsUnseenCode(target.getClass(), site))) {
            sections.untraced(thread);
        }
    }

    /** One step of the call that a synchronized wrapper makes. It counts if traced code has called that wrapper. */
    void callInWrapper(ThreadState thread, Object target, int hash, int site, long argument) {
        Shadow wrapped = thread.wrapped;
        Object object = wrapped == null ? null : receiver.resolve(target, site);
        if (wrapped != null && object != null && !receiver.locked && wrapped.refersTo(object)) {
            Site inner = sites.get(site);
            thread.inWrapper = true;
            thread.inOwnCode = sites.isOwn(thread.wrapperSite);
            record(thread, target, hash, object, inner, thread.wrapperSite, argument);
            thread.inWrapper = false;
            boolean over = !CallStep.of(argument).isBeforeCall() || !inner.use().mayChange();
            if (over && !isImplied(thread.wrapperSite)) {
                thread.wrapped = null;
            }
        }
    }

    /** Whether the JDK makes the call for the site, and so may make several. */
    private boolean isImplied(int site) {
        return sites.get(site).descriptor().isEmpty();
    }

    /** Returns whether the trace now has all that the step did. */
    private boolean record(
            ThreadState thread, Object target, int hash, Object object, Site call, int site, long argument) {
        JdkType type = receiver.type;
        if (type == null || type.role == Role.NODE) {
            return entry(thread, object, call.use(), site);
        }
        CallStep step = CallStep.of(argument);
        Use use = useOf(object, call);
        if (use == Use.OTHER || (receiver.readOnly && use.mayChange())) {
            return false;
        }
        Shadow shadow = shadowOf(object, target, hash);
        long key = receiver.showsValues ? keyOf(thread, object, CallStep.part(argument)) : NO_KEY;
        if (type.role == Role.ARRAY) {
            array(thread, shadow, Array.getLength(object), use, step, (int) key, site);
            return false;
        } else if (!step.isBeforeCall()) {
            return returned(thread, object, shadow, use, step, key, site);
        }
        if (receiver.showsEntries || (use == Use.NONE && call.member().equals("entrySet"))) {
            noteIterated(shadow);
        }
        if (use == Use.NONE) {
            // Some iterators look at their collection for hasNext, and no read in the section stands for the look.
            boolean looks = thread.lastCalled != shadow.id && call.member().startsWith("has");
            if (looks) {
                variables.looked(thread, shadow);
            }
            return !looks;
        }
        thread.lastCalled = shadow.id;
        variables.object(
                thread,
                shadow,
                reorders(object, call) || (step == CallStep.FIRST_LOOK && use == Use.QUERY && !isImplied(site))
                        ? Use.UPDATE
                        : use,
                site);
        if (key != NO_KEY) {
            values.read(thread, shadow, key, site);
        } else if (use == Use.SCAN && step != CallStep.LOOK_AT_SOME && type.role == Role.COLLECTION) {
            if (receiver.showsValues && receiver.showsAll) {
                values.readAll(thread, shadow, site);
            }
        }
        if (use == Use.SHARED_NEXT && thread.writing == null) {
            variables.write(thread, shadows.of(target, hash), site);
        }
        return true;
    }

    /** A section that replaces a value is pinned, since not every read of a value says which one it is. */
    private boolean returned(
            ThreadState thread, Object object, Shadow shadow, Use use, CallStep step, long key, int site) {
        if (step == CallStep.CHANGED) {
            variables.write(thread, shadow, site);
            return true;
        }
        if (use == Use.REWRITE && receiver.showsValues) {
            values.write(thread, shadow, site, allKeys(object));
        } else if (key != NO_KEY && step == CallStep.REPLACED) {
            values.write(thread, shadow, site, key);
        } else if (key != NO_KEY) {
            values.read(thread, shadow, key, site);
        }
        return false;
    }

    private void array(ThreadState thread, Shadow array, int length, Use use, CallStep step, int index, int site) {
        int size = receiver.size < 0 ? length : receiver.size;
        if (index >= 0 && index < length) {
            variables.access(thread, step == CallStep.REPLACED ? Op.WRITE : Op.READ, array, true, index, site);
        } else if (use == Use.SCAN && step != CallStep.LOOK_AT_SOME && receiver.showsAll) {
            variables.range(thread, Op.READ, array, 0, length, site);
        } else if (use == Use.REWRITE && !step.isBeforeCall() && size > 1) {
            variables.range(thread, Op.WRITE, array, receiver.offset, size, site);
        }
    }

    private boolean entry(ThreadState thread, Object node, Use use, int site) {
        for (int i = 0; i < iteratedMaps.length && (use == Use.GET_VALUE || use == Use.SET_VALUE); i++) {
            Shadow map = iteratedMaps[i];
            if (map != null && MapNodes.contains(map.get(), node)) {
                long key = keys.of(Iterators.keyOf(node), false);
                if (use == Use.SET_VALUE) {
                    values.write(thread, map, site, key);
                } else {
                    values.read(thread, map, key, site);
                }
                noteIterated(map);
                return true;
            }
        }
        return false;
    }

    private void noteIterated(Shadow map) {
        Shadow moved = map;
        for (int i = 0; i < iteratedMaps.length; i++) {
            Shadow next = iteratedMaps[i];
            iteratedMaps[i] = moved;
            if (map.equals(next)) {
                return;
            }
            moved = next;
        }
    }

    private long keyOf(ThreadState thread, Object object, long part) {
        if (part == CallStep.NO_PART) {
            return NO_KEY;
        } else if (CallStep.index(part) >= 0) {
            return object instanceof Map ? NO_KEY : (long) receiver.offset + CallStep.index(part);
        }
        boolean previous = part == CallStep.PREVIOUS_KEY;
        if (!(object instanceof Map) || object instanceof IdentityHashMap != (previous && thread.keyByIdentity)) {
            return NO_KEY;
        }
        return previous ? thread.key : keys.of(part);
    }

    /** The first values of the receiver. A list of one element is in order already, and so is left as it is. */
    private long[] allKeys(Object object) {
        List<Object> nodes = receiver.showsAll ? MapNodes.some(object, Kind.LONGEST_RANGE) : List.of();
        long[] all = new long[receiver.size > 1 ? Math.min(receiver.size, Kind.LONGEST_RANGE) : nodes.size()];
        for (int i = 0; i < all.length; i++) {
            all[i] = receiver.size > 1 ? receiver.offset + i : keys.of(Iterators.keyOf(nodes.get(i)), false);
        }
        return all;
    }

    @SuppressWarnings("ReferenceEquality") // The objects' own equals would be the program's.
    private Shadow shadowOf(Object object, Object target, int hash) {
        return receiver.shadowOf(object, object == target ? hash : System.identityHashCode(object));
    }

    private Use useOf(Object object, Site call) {
        if (receiver.stateful != null) {
            Use use = receiver.stateful.use(call.member(), call.descriptor());
            return use == Use.QUERY && changesSubformat(object, call) ? Use.UPDATE : use;
        }
        // Nothing can be done to an empty buffer, and so many programs share one.
        return object instanceof Buffer buffer && buffer.capacity() == 0 ? Use.OTHER : call.use();
    }

    private static boolean changesSubformat(Object format, Site call) {
        if (SUBFORMATS.reference(format) instanceof Object[] subformats
                && !call.member().equals("toPattern")) {
            for (Object subformat : subformats) {
                if (subformat != null && !(subformat instanceof ChoiceFormat) && JdkType.isJdk(subformat.getClass())) {
                    return true;
                }
            }
        }
        return false;
    }

    /** A map in access order documents its queries as structural changes. */
    private boolean reorders(Object object, Site call) {
        return object instanceof LinkedHashMap
                && receiver.showsValues
                && (call.member().equals("get") || call.member().equals("getOrDefault"))
                && Types.U.getBoolean(object, ACCESS_ORDER);
    }
}
