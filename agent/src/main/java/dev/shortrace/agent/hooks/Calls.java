package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import java.lang.reflect.Modifier;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The hooks around a call whose receiver may be an unsynchronised object of the JDK. They note what only this moment can
 * tell, and leave it to the recorder to work out which variable the receiver stands for.
 */
public final class Calls {
    /** Marks a site in a synchronized wrapper of the JDK, which makes the call for whoever called the wrapper. */
    public static final int IN_WRAPPER = 1 << 30;

    private static final int NOT_RECORDED = -1;

    /** Classes of the JDK that the recorder has found to be no variables, by their hash. */
    private static final @Nullable Class<?>[] IGNORED = new Class<?>[512];

    private Calls() {}

    /** Spares the recorder further calls on instances of this class, if holding on to the class costs nothing. */
    public static void ignore(Class<?> type) {
        if (Threads.loaderOf(type) == null && !type.isHidden()) {
            IGNORED[System.identityHashCode(type) & (IGNORED.length - 1)] = type;
        }
    }

    @Hook
    @ForceInline
    public static void call(Object receiver, int site) {
        if (Ring.on) {
            beginAt(receiver, site, CallStep.NO_PART);
        }
    }

    /** Before a call that reads one element of a list. */
    @Hook
    @ForceInline
    public static void callAtIndex(Object receiver, int index, int site) {
        if (Ring.on) {
            beginAt(receiver, site, CallStep.ofIndex(index));
        }
    }

    /** Before a call that reads the value of one key of a map. */
    @Hook
    @ForceInline
    public static void callWithKey(Object receiver, @Nullable Object key, int site) {
        if (Ring.on) {
            beginWithKey(receiver, key, site);
        }
    }

    @Hook
    @ForceInline
    public static void callNext(Object iterator, int site) {
        if (Ring.on) {
            beginNext(iterator, site);
        }
    }

    /** Before a call that may change a collection. The result goes to one of the next hooks. */
    @Hook
    @ForceInline
    public static int beforeChange(Object receiver, int site) {
        return Ring.on ? beginChange(receiver, site) : NOT_RECORDED;
    }

    @Hook
    @ForceInline
    public static void afterChange(Object receiver, int modCount, int site) {
        if (modCount != NOT_RECORDED) {
            end(receiver, modCount, CallStep.UNCHANGED, CallStep.NO_PART, site);
        }
    }

    /** After a call that has replaced one element of a list. */
    @Hook
    @ForceInline
    public static void afterSet(Object receiver, int modCount, int index, int site) {
        if (modCount != NOT_RECORDED) {
            end(receiver, modCount, CallStep.REPLACED, CallStep.ofIndex(index), site);
        }
    }

    @Hook
    @ForceInline
    public static void afterIteratorSet(Object iterator, int modCount, int site) {
        if (modCount != NOT_RECORDED) {
            end(iterator, modCount, CallStep.REPLACED, CallStep.ofIndex(Iterators.lastIndex(iterator)), site);
        }
    }

    /** After a call that has read the value of one key, and has replaced it if {@code replaced} says so. */
    @Hook
    @ForceInline
    public static void afterPut(boolean replaced, Object receiver, int modCount, @Nullable Object key, int site) {
        if (modCount != NOT_RECORDED) {
            endWithKey(receiver, modCount, replaced ? CallStep.REPLACED : CallStep.UNCHANGED, key, site);
        }
    }

    /** Inserted code cannot branch, so it asks this of a call's result. */
    @Hook
    @ForceInline
    public static boolean isPresent(@Nullable Object result) {
        return result != null;
    }

    /** Records that the JDK is about to read the target. */
    static void look(@Nullable Object target, CallStep step, int site) {
        if (!skips(site)) {
            add(target, step, CallStep.NO_PART, site);
        }
    }

    /** Records a step if its target may be a variable, and returns whether it may. */
    private static boolean add(@Nullable Object target, CallStep step, long part, int site) {
        if (!mayBeVariable(target)) {
            return false;
        }
        Events.add(site < IN_WRAPPER ? Kind.CALL : Kind.CALL_IN_WRAPPER, target, site & ~IN_WRAPPER, step.with(part));
        return true;
    }

    /** Of the program's own classes, only those that extend a class of the JDK can be. */
    static boolean mayBeVariable(@Nullable Object object) {
        if (object == null) {
            return false;
        }
        Class<?> type = object.getClass();
        if (Threads.loaderOf(type) == null) {
            return IGNORED[System.identityHashCode(type) & (IGNORED.length - 1)] != type;
        }
        while (Threads.loaderOf(type) != null) {
            type = type.getSuperclass();
        }
        return type != Object.class && !Modifier.isAbstract(type.getModifiers());
    }

    @ForceInline
    private static boolean skips(int site) {
        return site < IN_WRAPPER && Sampling.skipsAccess(site, Sampling.NO_FIELD);
    }

    @DontInline
    private static void beginAt(@Nullable Object receiver, int site, long part) {
        if (!skips(site)) {
            begin(receiver, site, part);
        }
    }

    @DontInline
    private static boolean begin(@Nullable Object receiver, int site, long part) {
        if (add(receiver, CallStep.BEFORE, part, site)) {
            return true;
        }
        if (site < IN_WRAPPER) {
            Pinning.reportClass(receiver, site);
        }
        return false;
    }

    @DontInline
    private static void beginWithKey(@Nullable Object receiver, @Nullable Object key, int site) {
        if (!skips(site)) {
            begin(receiver, site, mayBeVariable(receiver) ? partOf(receiver, key) : CallStep.NO_PART);
        }
    }

    @DontInline
    private static void beginNext(@Nullable Object iterator, int site) {
        if (skips(site)) {
            return;
        }
        Object loader = Iterators.loaderOf(iterator);
        if (loader != null) {
            add(
                    loader,
                    Iterators.loadsProvider(iterator) ? CallStep.FIRST_LOOK : CallStep.LOOK,
                    CallStep.NO_PART,
                    site);
        }
        Object inner = Iterators.unwrap(iterator);
        Object node = Iterators.nextNode(inner);
        long part = node == null ? CallStep.ofIndex(Iterators.nextIndex(inner)) : partOf(null, Iterators.keyOf(node));
        begin(iterator, site, part);
    }

    @DontInline
    private static int beginChange(Object receiver, int site) {
        return !skips(site) && begin(receiver, site, CallStep.NO_PART) ? ModCounts.of(receiver) : NOT_RECORDED;
    }

    @DontInline
    private static void end(Object receiver, int modCount, CallStep step, long part, int site) {
        add(receiver, ModCounts.of(receiver) == modCount ? step : CallStep.CHANGED, part, site);
    }

    @DontInline
    private static void endWithKey(Object receiver, int modCount, CallStep step, @Nullable Object key, int site) {
        if (ModCounts.of(receiver) == modCount) {
            add(receiver, step, partOf(receiver, key), site);
        } else {
            add(receiver, CallStep.CHANGED, CallStep.NO_PART, site);
        }
    }

    /** A key that has no fingerprint goes to the recorder in an event of its own. */
    private static long partOf(@Nullable Object map, @Nullable Object key) {
        boolean byIdentity = map instanceof IdentityHashMap;
        long part = byIdentity ? CallStep.NO_PART : Fingerprints.of(key);
        if (part != CallStep.NO_PART || key == null) {
            return part;
        }
        Events.add(Kind.KEY, key, 0, byIdentity ? 1 : 0);
        return CallStep.PREVIOUS_KEY;
    }
}
