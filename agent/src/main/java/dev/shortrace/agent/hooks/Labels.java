package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The hooks that only make reports easier to read: which field holds an object, and which test is running. */
public final class Labels {
    /** The identity hashes of objects whose field the recorder has been told. One that has lost its place is told again. */
    private static final int[] NAMED = new int[1 << 14];

    private Labels() {}

    /** When an array or an object of the JDK has been taken from a field, or is about to be put there. */
    @Hook
    @ForceInline
    public static void holdsData(@Nullable Object value, int field) {
        if (Ring.on) {
            nameData(value, field);
        }
    }

    @Hook
    @ForceInline
    public static void holdsLock(@Nullable Object value, int field) {
        if (Ring.on) {
            name(value, field, true);
        }
    }

    /** For a field of type {@code Object}. An instance of that class itself is good for little but its monitor. */
    @Hook
    @ForceInline
    public static void holdsObject(@Nullable Object value, int field) {
        if (Ring.on) {
            nameObject(value, field);
        }
    }

    @Hook
    public static void testBegins(Object test, int site) {
        if (Ring.on) {
            Sampling.beginWork();
            Events.add(Kind.TEST_BEGINS, test instanceof Class ? test : test.getClass(), site, 0);
        }
    }

    @Hook
    public static void testEnds() {
        if (Ring.on) {
            Events.add(Kind.TEST_ENDS, null, 0, 0);
        }
    }

    /** The recorder has forgotten its objects. */
    public static void forget() {
        Arrays.fill(NAMED, 0);
    }

    /** Before an access is recorded. The object of a busy field is named only now, since most are never accessed in the trace. */
    @DontInline
    static void sendPostponed() {
        RepeatFilter filter = RepeatFilter.of(Thread.currentThread());
        if (filter != null && filter.postponements != 0) {
            filter.postponements = 0;
            for (int i = 0; i < filter.postponed.length; i++) {
                nameIfData(filter.postponed[i], filter.postponedFields[i]);
                filter.postponed[i] = null;
            }
        }
    }

    @DontInline
    private static void nameData(@Nullable Object value, int field) {
        boolean busy = value != null && Sampling.skips(field, Sampling.NO_FIELD);
        RepeatFilter filter = busy ? RepeatFilter.of(Thread.currentThread()) : null;
        if (filter == null) {
            nameIfData(value, field);
        } else {
            int at = filter.postponements++ & (filter.postponed.length - 1);
            filter.postponed[at] = value;
            filter.postponedFields[at] = field;
        }
    }

    private static void nameIfData(@Nullable Object value, int field) {
        if (value != null && (value.getClass().isArray() || Calls.mayBeVariable(value))) {
            name(value, field, false);
        }
    }

    @DontInline
    private static void nameObject(@Nullable Object value, int field) {
        if (value != null && value.getClass() == Object.class) {
            name(value, field, true);
        }
    }

    @DontInline
    private static void name(@Nullable Object value, int field, boolean isLock) {
        int hash = System.identityHashCode(value) + (isLock ? 1 : 0);
        if (value != null && NAMED[hash & (NAMED.length - 1)] != hash) {
            NAMED[hash & (NAMED.length - 1)] = hash;
            Events.add(Kind.HOLDER, value, field, isLock ? 1 : 0);
        }
    }
}
