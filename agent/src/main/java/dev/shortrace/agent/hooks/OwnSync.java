package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import java.util.Hashtable;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The hooks for the application's own synchronisation, which is all that orders a suspect. They sit in own code, and in
 * the JDK's classes for tasks. They need none of the hooks inside libraries, so {@code sync=own} leaves those out.
 */
public final class OwnSync {
    /** The key of a release or an acquire that concerns its whole object. Other keys are positive. */
    public static final int WHOLE = 0;

    /** The key of a thread's interrupt status. */
    public static final int INTERRUPT = 1;

    /** Keys are below this. */
    public static final int KEYS = 1 << 20;

    /** In the ring, own keys count down from here, which keeps them apart from the keys of the other hooks. */
    private static final long FIRST_KEY = -1024;

    private static final int MAP_KEYS = 256;
    private static final int NOT_RECORDED = -1;

    /** Stands for a call that began while recording was off. It may return when recording is on again. */
    private static final int BEGAN_UNSEEN = -2;

    private static final String[] ORDERING_PREFIXES = {
        "java.util.concurrent.",
        "java.util.Collections$Synchronized",
        "java.util.Collections$SetFromMap",
        "java.util.Collections$Unmodifiable",
        "java.util.Vector",
        "java.util.Stack",
        "java.util.Hashtable",
        "java.util.Properties",
        "java.util.Timer",
        "sun.nio.ch."
    };

    /** Classes of the JDK that have been looked at: those that may order threads at even places, the others at odd. */
    private static final @Nullable Class<?>[] KNOWN = new Class<?>[512];

    private OwnSync() {}

    /** The key that a hook was given, from the argument of its event. */
    public static int keyOf(long argument) {
        return (int) (FIRST_KEY - argument);
    }

    /** A null target stands for all that is static. */
    @Hook
    @ForceInline
    public static void ownRelease(@Nullable Object target, int key) {
        if (Ring.on) {
            Events.signal(Kind.OWN_RELEASE, target == null ? Object.class : target, 0, FIRST_KEY - key);
        }
    }

    @Hook
    @ForceInline
    public static void ownAcquire(@Nullable Object target, int key) {
        if (Ring.on) {
            Events.signal(Kind.OWN_ACQUIRE, target == null ? Object.class : target, 0, FIRST_KEY - key);
        }
    }

    @Hook
    @ForceInline
    public static void ownAfterAll() {
        if (Ring.on) {
            Events.add(Kind.OWN_AFTER_ALL, null, 0, 0);
        }
    }

    @Hook
    public static void sawInterrupt(boolean interrupted, Object thread) {
        if (interrupted) {
            ownAcquire(thread, INTERRUPT);
        }
    }

    /**
     * Before own code calls what may be a library or a synchroniser of the JDK. The key is the call's first argument, or
     * null. The result goes to {@link #pass} and {@link #returned}.
     */
    @Hook
    @ForceInline
    public static int callOut(@Nullable Object receiver, @Nullable Object key, long effectAndSite) {
        return Ring.on ? beginCall(receiver, key, effectAndSite) : BEGAN_UNSEEN;
    }

    @Hook
    @ForceInline
    public static void pass(@Nullable Object argument, int call) {
        if (call >= 0) {
            report(Kind.PASS, argument);
        }
    }

    @Hook
    @ForceInline
    public static void returned(@Nullable Object result, int call) {
        if (Ring.on && call != NOT_RECORDED) {
            Events.add(Kind.CALL_RETURNED, unlessValue(result), 0, call);
        }
    }

    @Hook
    @ForceInline
    public static void standInReturned(int site) {
        returned(null, site);
    }

    /** On entry to an own method that a library may call. A lambda has a key, and any other method 0. */
    @Hook
    @ForceInline
    public static void callback(int key) {
        if (Ring.on) {
            Events.add(Kind.CALLBACK, null, 0, key);
        }
    }

    @Hook
    @ForceInline
    public static void take(@Nullable Object parameter) {
        if (Ring.on) {
            report(Kind.TAKE, parameter);
        }
    }

    /** As {@link #take}, for a parameter that goes back to the library when the callback ends. */
    @Hook
    @ForceInline
    public static void borrow(@Nullable Object parameter) {
        if (Ring.on) {
            report(Kind.BORROW, parameter);
        }
    }

    @Hook
    @ForceInline
    public static void giveBack(@Nullable Object result) {
        if (Ring.on) {
            report(Kind.GIVE_BACK, result);
        }
    }

    @Hook
    @ForceInline
    public static void callbackEnds() {
        if (Ring.on) {
            Events.add(Kind.CALLBACK_END, null, 0, 0);
        }
    }

    @Hook
    @ForceInline
    public static void madeLambda(Object lambda, int key) {
        if (Ring.on) {
            Events.add(Kind.LAMBDA, lambda.getClass(), 0, key);
        }
    }

    /** The current thread has made the object, or is the first that is known to have had it. */
    @Hook
    @ForceInline
    public static void created(@Nullable Object object) {
        if (Ring.on) {
            report(Kind.CREATED, object);
        }
    }

    @DontInline
    private static int beginCall(@Nullable Object receiver, @Nullable Object key, long effectAndSite) {
        if (receiver != null && !mayOrder(receiver.getClass())) {
            return NOT_RECORDED;
        }
        long effect = effectAndSite >>> 32;
        Events.add(Kind.CALL_OUT, receiver, (int) effectAndSite, (long) keyIn(receiver, key) << 32 | effect);
        return (int) effectAndSite;
    }

    @DontInline
    private static void report(Kind kind, @Nullable Object object) {
        if (unlessValue(object) != null) {
            Events.add(kind, object, 0, 0);
        }
    }

    private static @Nullable Object unlessValue(@Nullable Object object) {
        return isValue(object) ? null : object;
    }

    private static boolean isValue(@Nullable Object object) {
        return object instanceof String
                || object instanceof Integer
                || object instanceof Long
                || object instanceof Boolean
                || object instanceof Enum
                || object instanceof Class
                || object instanceof UUID;
    }

    /** A hash map orders the threads that use one key. The hash of any key but a value would run the program's code. */
    private static int keyIn(@Nullable Object receiver, @Nullable Object key) {
        boolean hashed = receiver instanceof ConcurrentHashMap
                || receiver instanceof ConcurrentHashMap.KeySetView
                || receiver instanceof Hashtable;
        if (!hashed || key == null || !isValue(key)) {
            return WHOLE;
        }
        int hash = key.hashCode();
        return 1 + ((hash ^ hash >>> 8) & (MAP_KEYS - 1));
    }

    /** The locks that are recorded as locks, and the JDK's plain collections, need no event. */
    private static boolean mayOrder(Class<?> type) {
        if (Threads.loaderOf(type) != null) {
            return true;
        }
        int slot = System.identityHashCode(type) & (KNOWN.length - 2);
        boolean orders = KNOWN[slot] == type;
        if (!orders && KNOWN[slot + 1] != type) {
            String name = type.getName();
            for (String prefix : ORDERING_PREFIXES) {
                orders |= name.startsWith(prefix);
            }
            orders &= !name.startsWith("java.util.concurrent.locks.Reentrant");
            KNOWN[orders ? slot : slot + 1] = type;
        }
        return orders;
    }
}
