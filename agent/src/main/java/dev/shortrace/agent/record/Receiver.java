package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.Calls;
import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.instrument.StatefulType;
import dev.shortrace.agent.record.JdkType.Role;
import org.jspecify.annotations.Nullable;

/** Finds the object that a call's receiver stands for, through any views. The recorder reuses one instance for all calls. */
final class Receiver {
    /** More than any program stacks up, and an end to a view that shows itself. */
    private static final int MOST_VIEWS = 32;

    /** The class of the object that was found. For a synchronized wrapper, the search goes on to what it wraps. */
    @Nullable
    JdkType type;

    /** The entry that lists the methods of the receiver itself, if it has one. */
    @Nullable
    StatefulType stateful;

    /** Whether the way led through a synchronized wrapper. */
    boolean locked;

    boolean showsValues;
    boolean showsAll;
    boolean showsEntries;
    boolean readOnly;

    /** Where the receiver's elements start among those of the list, and how many it has, or -1. */
    int offset;

    int size;

    private final Sites sites;
    private final Types types;
    private final Shadows shadows;

    /** The class that names the object. A set gives its name to the map behind it. */
    private @Nullable TypeInfo label;

    Receiver(Sites sites, Types types, Shadows shadows) {
        this.sites = sites;
        this.types = types;
        this.shadows = shadows;
    }

    /** The object, or null if the call at this site is no access. With no site, any call will do. */
    @Nullable
    Object resolve(Object receiver, int site) {
        start();
        Object object = receiver;
        for (int views = 0; object != null && views < MOST_VIEWS; views++) {
            TypeInfo info = types.of(object.getClass());
            JdkType at = info.jdk;
            if (at == null) {
                Calls.ignore(object.getClass());
                return null;
            } else if (at.isMock(object) || (at.hasOverrides() && !isServed(at, views == 0, site))) {
                return null;
            }
            pass(at, object);
            if (at.role == Role.SET || (at.delegate == null && label == null)) {
                label = info;
            }
            if (at.delegate == null) {
                return object;
            }
            object = at.delegate.reference(object);
            if (at.role == Role.ARRAY) {
                label = null;
                return object;
            }
        }
        return null;
    }

    /** The shadow of the object that was found last. */
    Shadow shadowOf(Object object, int hash) {
        Shadow shadow = shadows.find(object, hash);
        if (shadow != null) {
            return shadow;
        }
        return label == null ? shadows.of(object, hash) : shadows.add(object, hash, label);
    }

    private void start() {
        label = null;
        stateful = null;
        locked = false;
        showsValues = true;
        showsAll = true;
        showsEntries = false;
        readOnly = false;
        offset = 0;
        size = -1;
    }

    private void pass(JdkType at, Object object) {
        type = at;
        stateful = stateful == null ? at.stateful : stateful;
        locked |= at.role == Role.SYNCHRONIZED;
        showsValues &= at.showsValues;
        showsAll &= at.showsAll;
        showsEntries |= at.showsEntries;
        readOnly |= at.readOnly;
        offset += Math.max(0, at.offset.intValue(object));
        size = size < 0 ? at.size.intValue(object) : size;
    }

    /** A view, or the JDK, may call any basic method of the collection. An iterator looks at the structure itself. */
    private boolean isServed(JdkType at, boolean direct, int number) {
        if (number == Sites.NONE || locked) {
            return true;
        }
        Site site = sites.get(number);
        if (direct && !site.descriptor().isEmpty()) {
            return at.serves(number, site, sites.subclasses);
        } else if (!site.use().mayChange() && at.readsWithoutOverrides(site.member())) {
            return true;
        }
        showsValues = false;
        return site.member().equals("next");
    }
}
