package dev.shortrace.agent.instrument;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What the transformer tells the recorder. Equal sites share a number, so loading the same code again adds nothing.
 * Loading threads write, and the recorder reads without a lock.
 */
public final class Sites {
    /** The site of whatever untraced code does. */
    public static final int NONE = 0;

    private final Map<Key, Integer> numbers = new HashMap<>();
    private final Set<String> plainSubclasses = ConcurrentHashMap.newKeySet();
    private volatile Site[] sites = new Site[1024];
    private volatile boolean uninstrumentedClass;

    /** Few programs have any, which spares the recorder a look at each site. */
    private volatile boolean anyOptimisticRead;

    /** A record's own {@code hashCode} would be linked on first use, which may be in the middle of linking. */
    private static final class Key {
        private final Site site;

        Key(Site site) {
            this.site = site;
        }

        private List<Object> parts() {
            return Arrays.asList(
                    site.type(), site.method(), site.file(), site.line(), site.owner(), site.member(), site.use());
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Key key && parts().equals(key.parts());
        }

        @Override
        public int hashCode() {
            return parts().hashCode();
        }
    }

    public Site get(int number) {
        return sites[number];
    }

    public boolean isOptimisticRead(int number) {
        return anyOptimisticRead && sites[number].use() == Site.Use.OPTIMISTIC_READ;
    }

    /** Whether the class extends a collection of the JDK, and overrides no method that is recorded as an access. */
    public boolean isPlainSubclass(String className) {
        return plainSubclasses.contains(className);
    }

    /** Whether some class that traced code takes to be traced runs without hooks. */
    public boolean hasUninstrumentedClass() {
        return uninstrumentedClass;
    }

    synchronized int add(Site site) {
        Integer known = numbers.putIfAbsent(new Key(site), numbers.size() + 1);
        if (known != null) {
            return known;
        }
        int number = numbers.size();
        Site[] table = number < sites.length ? sites : Arrays.copyOf(sites, 2 * number);
        table[number] = site;
        anyOptimisticRead = anyOptimisticRead || site.use() == Site.Use.OPTIMISTIC_READ;
        sites = table;
        return number;
    }

    void addPlainSubclass(String internalName) {
        plainSubclasses.add(internalName.replace('/', '.'));
    }

    void addUninstrumentedClass() {
        uninstrumentedClass = true;
    }
}
