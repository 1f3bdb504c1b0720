package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.LoadedClasses;
import dev.shortrace.agent.instrument.SelfContainedJdk;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.Lock;
import java.util.regex.Pattern;

/** Says what part the instances of a class play when own code calls them or hands them to a library. */
final class Parties {
    private static final Pattern SYNCHRONISER = Pattern.compile(
            "java\\.util\\.(concurrent\\..*|Collections\\$(Synchronized|SetFromMap).*|(Vector|Hashtable).*)");

    /** The fields in which the JDK's views, iterators and conditions keep the object that they belong to. */
    private static final List<String> OWNER_FIELDS = List.of("mutex", "this$0", "map", "m");

    private static final List<Class<?>> TASKS =
            List.of(FutureTask.class, CompletableFuture.class, ForkJoinTask.class, CountDownLatch.class);

    private final Types types;
    private final LoadedClasses classes;

    /** What a call on an instance does. */
    enum Callee {
        /** It runs own code, which has its own hooks. */
        OWN,
        /** It orders the threads that call it. */
        SYNCHRONISER,
        /** It may pass objects on, and orders nothing else. */
        CARRIER,
        /** As {@link #CARRIER}, and what one thread has told it, another may ask about. */
        LIBRARY
    }

    /**
     * @param holdsOwnState whether giving an instance to a library counts as a hand-over. A library's own objects, such
     *     as a scheduler, pass through every request
     * @param unseenFuture whether it is a future whose completion has no hook
     * @param owner the offset of the field that leads from a view to its synchroniser, or {@link TypeInfo#NO_FIELD}
     */
    record Party(Callee callee, boolean holdsOwnState, boolean isQueue, boolean unseenFuture, long owner) {}

    Parties(Types types, LoadedClasses classes) {
        this.types = types;
        this.classes = classes;
    }

    Party of(Object object) {
        TypeInfo info = types.of(object.getClass());
        if (info.party == null) {
            info.party = describe(object.getClass());
        }
        return info.party;
    }

    /** The synchroniser that a view or an iterator stands for, or else the object itself. */
    Object ownerOf(Object view) {
        Object object = view;
        for (int depth = 0; depth < OWNER_FIELDS.size() && of(object).owner() != TypeInfo.NO_FIELD; depth++) {
            Object owner = Types.U.getReference(object, of(object).owner());
            object = owner == null ? object : owner;
        }
        return object;
    }

    private Party describe(Class<?> type) {
        boolean task = false;
        for (Class<?> kind : TASKS) {
            task |= kind.isAssignableFrom(type);
        }
        Callee callee = task || Executor.class.isAssignableFrom(type) ? Callee.CARRIER : calleeOf(type);
        long owner = TypeInfo.NO_FIELD;
        boolean view = callee == Callee.SYNCHRONISER
                && type.getClassLoader() == null
                && type.getName().contains("$");
        for (int i = 0; view && owner == TypeInfo.NO_FIELD && i < OWNER_FIELDS.size(); i++) {
            owner = Types.offsetOf(type, OWNER_FIELDS.get(i));
        }
        boolean unseenFuture = !task && callee != Callee.OWN && Future.class.isAssignableFrom(type);
        return new Party(callee, holdsOwnState(type, callee), Queue.class.isAssignableFrom(type), unseenFuture, owner);
    }

    private Callee calleeOf(Class<?> type) {
        Class<?> foreign = type;
        while (foreign != null && classes.isOwn(foreign)) {
            foreign = foreign.getSuperclass();
        }
        if (foreign == null || type.isHidden() || (foreign != type && foreign.getSuperclass() == null)) {
            return Callee.OWN;
        }
        for (Class<?> at = foreign; at != null; at = at.getSuperclass()) {
            if (SYNCHRONISER.matcher(at.getName()).matches()) {
                return Callee.SYNCHRONISER;
            }
        }
        if (foreign.getClassLoader() == null) {
            return Callee.CARRIER;
        }
        boolean concurrent = Queue.class.isAssignableFrom(foreign)
                || ConcurrentMap.class.isAssignableFrom(foreign)
                || Lock.class.isAssignableFrom(foreign);
        return concurrent ? Callee.SYNCHRONISER : Callee.LIBRARY;
    }

    private boolean holdsOwnState(Class<?> type, Callee callee) {
        String name = type.getName();
        if (type.isArray() || classes.isOwn(type)) {
            return true;
        } else if (type.getClassLoader() != null || callee == Callee.SYNCHRONISER || name.contains("$Empty")) {
            return false;
        }
        boolean immutable = name.startsWith("java.util.Immutable") || SelfContainedJdk.isValue(name.replace('.', '/'));
        boolean container = Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
        return !immutable
                && (container || name.matches("java\\.(lang\\.StringB|nio\\.\\w+$|text|security|io|util\\.\\w+$).*"));
    }
}
