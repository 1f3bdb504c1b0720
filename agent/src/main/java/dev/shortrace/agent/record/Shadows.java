package dev.shortrace.agent.record;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gives each object an identity of its own, which {@code identityHashCode} is not. */
final class Shadows {
    private final Types types;
    private final WeakTable<Shadow> table = new WeakTable<>();

    /** Stand-ins for what orders threads and is no object: addresses, ports, class initialisation. */
    private final @Nullable Shadow[] globals = new Shadow[256];

    private final @Nullable Shadow[] lambdas = new Shadow[4096];

    /** The latest shadow for each hash. Most objects are used in a flurry, and the table is too large for the cache. */
    private final @Nullable Shadow[] recent = new Shadow[2048];

    private WeakReference<Object> uncollected = new WeakReference<>(new Object());
    private int swept;
    private long nextId = 1;

    Shadows(Types types) {
        this.types = types;
    }

    @Nullable
    Shadow find(Object object) {
        return find(object, System.identityHashCode(object));
    }

    /** Takes the identity hash, so that the object need not be fetched from another processor's cache. */
    @Nullable
    Shadow find(Object object, int hash) {
        Shadow shadow = recent(object, hash);
        if (shadow == null) {
            shadow = table.find(object, hash);
            if (shadow != null) {
                recent[hash & (recent.length - 1)] = shadow;
            }
        }
        return shadow;
    }

    /** Brings what a search for this hash needs into the processor's cache. The result means nothing. */
    int touch(int hash) {
        Shadow shadow = recent[hash & (recent.length - 1)];
        return table.touch(hash) + (shadow == null ? 0 : (int) shadow.named);
    }

    /** A quick look, which may miss. */
    @Nullable
    Shadow recent(Object object, int hash) {
        Shadow shadow = recent[hash & (recent.length - 1)];
        return shadow != null && shadow.refersTo(object) ? shadow : null;
    }

    Shadow of(Object object) {
        return of(object, System.identityHashCode(object));
    }

    Shadow of(Object object, int hash) {
        Shadow shadow = find(object, hash);
        if (shadow != null) {
            return shadow;
        }
        return add(object, hash, types.of(object instanceof Class<?> type ? type : object.getClass()));
    }

    Shadow add(Object object, int hash, TypeInfo type) {
        Shadow shadow = table.addByHash(hash, new Shadow(object, nextId++, type, object instanceof Class));
        recent[hash & (recent.length - 1)] = shadow;
        return shadow;
    }

    Shadow global(long key) {
        return standIn(globals, key);
    }

    /** The stand-in for all the lambdas that have the body with this key. */
    Shadow lambda(int key) {
        return standIn(lambdas, key);
    }

    Shadow newStandIn() {
        return new Shadow(null, nextId++, types.of(Object.class), false);
    }

    private Shadow standIn(@Nullable Shadow[] standIns, long key) {
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> 40) & (standIns.length - 1);
        Shadow shadow = standIns[slot];
        if (shadow == null) {
            shadow = newStandIn();
            standIns[slot] = shadow;
        }
        return shadow;
    }

    /**
     * Drops what the collector has found dead since the last call, and says whether more than this many remain. With
     * {@code thorough} it asks for a collection before it says so, since most of them may be garbage.
     */
    boolean exceed(int most, boolean thorough) {
        if (uncollected.refersTo(null)) {
            uncollected = new WeakReference<>(new Object());
            if (table.size() > 2 * swept) {
                table.sweep();
                swept = table.size();
            }
        }
        if (table.size() > most + most / 4) {
            if (thorough) {
                System.gc();
            }
            table.sweep();
            return table.size() > most;
        }
        return false;
    }

    void clear() {
        table.clear();
        swept = 0;
        Arrays.fill(recent, null);
        Arrays.fill(globals, null);
        Arrays.fill(lambdas, null);
    }
}
