package dev.shortrace.agent.instrument;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the transformer tells the recorder. Equal sites share a number, so loading the same code again adds nothing.
 * Loading threads write, and the recorder reads without a lock.
 */
public final class Sites {
    /** The site of whatever untraced code does. */
    public static final int NONE = 0;

    public final Subclasses subclasses = new Subclasses();
    public final DeclaredFields fields = new DeclaredFields();

    private final Map<Key, Integer> numbers = new HashMap<>();
    private volatile Site[] sites = new Site[1024];
    private volatile boolean[] own = new boolean[1024];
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
                    site.type(),
                    site.method(),
                    site.file(),
                    site.line(),
                    site.owner(),
                    site.member(),
                    site.descriptor(),
                    site.throughSuper(),
                    site.use());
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

    /** Whether the site is in the application's own code. */
    public boolean isOwn(int number) {
        return own[number];
    }

    public boolean isOptimisticRead(int number) {
        return anyOptimisticRead && sites[number].use() == Site.Use.OPTIMISTIC_READ;
    }

    /** The number of a field, given the internal name of the class that declares it. */
    public int field(String owner, String name, boolean isStatic) {
        return add(
                new Site("", "", null, 0, owner, name, "", false, isStatic ? Site.Use.STATIC : Site.Use.PLAIN), false);
    }

    /** Whether some class that traced code takes to be traced runs without hooks. */
    public boolean hasUninstrumentedClass() {
        return uninstrumentedClass;
    }

    synchronized int add(Site site, boolean inOwnCode) {
        Integer known = numbers.putIfAbsent(new Key(site), numbers.size() + 1);
        if (known != null) {
            return known;
        }
        int number = numbers.size();
        Site[] table = number < sites.length ? sites : Arrays.copyOf(sites, 2 * number);
        table[number] = site;
        anyOptimisticRead = anyOptimisticRead || site.use() == Site.Use.OPTIMISTIC_READ;
        boolean[] flags = number < own.length ? own : Arrays.copyOf(own, 2 * number);
        flags[number] = inOwnCode;
        own = flags;
        sites = table;
        return number;
    }

    void addUninstrumentedClass() {
        uninstrumentedClass = true;
    }
}
