package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.Dictionary;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.Vector;
import org.jspecify.annotations.Nullable;

/**
 * The hooks for the collections, arrays and other objects that the JDK reads or writes for its caller. Those that take a
 * {@code callee} record nothing if that is the program's own class, or takes a lock before it looks at its arguments. It
 * is null for a static method.
 */
public final class Arguments {
    /** A length that stands for the rest of the array. */
    public static final int TO_THE_END = Integer.MAX_VALUE;

    private static final int MOST_VARIABLE_ARGUMENTS = 16;
    private static final JdkField COLLECTION_LOCK =
            new JdkField("java.util.Collections$SynchronizedCollection", "mutex");
    private static final JdkField MAP_LOCK = new JdkField("java.util.Collections$SynchronizedMap", "mutex");

    private static final JdkField PROVIDERS = new JdkField("java.util.ServiceLoader", "lookupIterator1");

    private Arguments() {}

    /** Before a call on an object that the site describes, when other hooks tell whether it runs unseen code. */
    @Hook
    @ForceInline
    public static void look(@Nullable Object target, int site) {
        if (Ring.on) {
            lookAt(null, target, site);
        }
    }

    @Hook
    @ForceInline
    public static void lookFor(@Nullable Object callee, @Nullable Object target, int site) {
        if (Ring.on) {
            lookAt(callee, target, site);
        }
    }

    /** As {@link #lookFor}, for {@code toString} or {@code hashCode}, which are called on objects of every class. */
    @Hook
    @ForceInline
    public static void describe(@Nullable Object callee, @Nullable Object target, int site) {
        if (Ring.on) {
            lookIfStateful(callee, target, site);
        }
    }

    /** As {@link #describe}, for each of the values of a format. */
    @Hook
    @ForceInline
    public static void describeAll(@Nullable Object values, int site) {
        if (Ring.on) {
            lookAtEach(values, site);
        }
    }

    /** Before the JDK moves the position of a buffer, which it does not if nothing remains. */
    @Hook
    @ForceInline
    public static void advance(@Nullable Object buffer, int site) {
        if (Ring.on) {
            lookIfRemaining(buffer, site);
        }
    }

    /** Before {@code equals}, which looks into neither object unless they are two collections of one kind. */
    @Hook
    @ForceInline
    public static void compare(@Nullable Object one, @Nullable Object other, int site) {
        if (Ring.on) {
            lookAtBoth(one, other, site);
        }
    }

    /** The range is cut to the array's length, and to the {@code most} elements at its start. */
    @Hook
    @ForceInline
    public static void readArray(
            @Nullable Object callee, @Nullable Object array, int from, int length, int most, int site) {
        if (Ring.on) {
            range(Kind.READ_RANGE, callee, array, from, length, most, site);
        }
    }

    /** A range that is not within the array is about to be refused, and so is no write. */
    @Hook
    @ForceInline
    public static void writeArray(
            @Nullable Object callee, @Nullable Object array, int from, int length, int most, int site) {
        if (Ring.on) {
            range(Kind.WRITE_RANGE, callee, array, from, length, most, site);
        }
    }

    @DontInline
    private static void lookAt(@Nullable Object callee, @Nullable Object target, int site) {
        if (looksAtOnce(callee)) {
            boolean first = PROVIDERS.isIn(target) && PROVIDERS.reference(target) == null;
            Calls.look(target, first ? CallStep.FIRST_LOOK : CallStep.LOOK, site);
        }
    }

    @DontInline
    private static void lookIfStateful(@Nullable Object callee, @Nullable Object target, int site) {
        if (target == null || target instanceof String || target instanceof Number) {
            return;
        }
        if (target instanceof StringBuilder
                || target instanceof StringJoiner
                || target instanceof BitSet
                || target instanceof Date
                || target instanceof Calendar
                || target instanceof Collection
                || target instanceof Map) {
            lookAt(callee, target, site);
        }
    }

    @DontInline
    private static void lookIfRemaining(@Nullable Object target, int site) {
        if (target instanceof Buffer buffer && buffer.hasRemaining()) {
            lookAt(null, target, site);
        }
    }

    @DontInline
    private static void lookAtEach(@Nullable Object values, int site) {
        if (values instanceof Object[] array) {
            for (int i = 0; i < array.length && i < MOST_VARIABLE_ARGUMENTS; i++) {
                lookIfStateful(null, array[i], site);
            }
        }
    }

    @DontInline
    @SuppressWarnings("ReferenceEquality") // That is the first thing that equals tests.
    private static void lookAtBoth(@Nullable Object one, @Nullable Object other, int site) {
        if (one == other || one instanceof String || !looksAtOnce(one)) {
            return;
        }
        if ((one instanceof List && other instanceof List)
                || (one instanceof Set && other instanceof Set)
                || (one instanceof Map && other instanceof Map)) {
            Calls.look(one, CallStep.LOOK_AT_SOME, site);
            Calls.look(other, CallStep.LOOK_AT_SOME, site);
        }
    }

    @DontInline
    private static void range(
            Kind kind, @Nullable Object callee, @Nullable Object array, int from, int length, int most, int site) {
        if (array == null || !array.getClass().isArray() || from < 0 || !looksAtOnce(callee)) {
            return;
        }
        int rest = Array.getLength(array) - from;
        if (length <= rest || length == TO_THE_END || kind == Kind.READ_RANGE) {
            Events.range(kind, array, from, Math.min(Math.min(length, rest), most), site);
        }
    }

    private static boolean looksAtOnce(@Nullable Object callee) {
        return callee == null
                || (Threads.loaderOf(callee.getClass()) == null
                        && !(callee instanceof Vector || callee instanceof Dictionary || callee instanceof StringBuffer)
                        && !COLLECTION_LOCK.isIn(callee)
                        && !MAP_LOCK.isIn(callee));
    }
}
