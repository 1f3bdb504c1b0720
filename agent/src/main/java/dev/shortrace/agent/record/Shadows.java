package dev.shortrace.agent.record;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gives each object an identity of its own, which {@code identityHashCode} is not. */
final class Shadows {
    private final Types types;
    private final WeakTable<Shadow> table = new WeakTable<>();

    /** Stand-ins for what orders threads and is no object: addresses, ports, class initialisation. */
    private final @Nullable Shadow[] globals = new Shadow[256];

    private long nextId = 1;

    Shadows(Types types) {
        this.types = types;
    }

    @Nullable
    Shadow find(Object object) {
        return table.find(object);
    }

    Shadow of(Object object) {
        Shadow shadow = table.find(object);
        if (shadow != null) {
            return shadow;
        }
        return add(object, types.of(object instanceof Class<?> type ? type : object.getClass()));
    }

    Shadow add(Object object, TypeInfo type) {
        return table.add(object, new Shadow(object, nextId++, type, object instanceof Class));
    }

    Shadow global(long key) {
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> 56);
        Shadow shadow = globals[slot];
        if (shadow == null) {
            shadow = new Shadow(null, nextId++, types.of(Object.class), false);
            globals[slot] = shadow;
        }
        return shadow;
    }

    /** Whether more than this many of the objects are still alive, as far as the collector has told. */
    boolean exceed(int most) {
        if (table.size() > most + most / 2) {
            table.sweep();
            return table.size() > most;
        }
        return false;
    }

    void clear() {
        table.clear();
        Arrays.fill(globals, null);
    }
}
