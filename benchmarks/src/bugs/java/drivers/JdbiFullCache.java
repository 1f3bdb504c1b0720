package drivers;

import org.jdbi.v3.core.cache.JdbiCache;
import org.jdbi.v3.core.cache.internal.DefaultJdbiCacheBuilder;

/** Two threads take turns to load into a cache that is full. */
public final class JdbiFullCache {

    public static void main(String[] args) throws Exception {
        JdbiCache<String, Integer> cache =
                DefaultJdbiCacheBuilder.builder().maxSize(8).build();
        TwoThreads.inTurns(round -> load(cache, "select " + round), round -> load(cache, "update " + round));
    }

    private static void load(JdbiCache<String, Integer> cache, String prefix) {
        for (int i = 0; i < 20; i++) {
            cache.getWithLoader(prefix + ", " + i, String::length);
        }
    }
}
