package dev.shortrace.agent.instrument;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * What the transformer tells the recorder. Equal sites share a number, so loading the same code again adds nothing.
 * Loading threads write, and the recorder reads without a lock.
 */
public final class Sites {
    /** The site of whatever untraced code does. */
    public static final int NONE = 0;

    private static final int OWN = 1;
    private static final int OPTIMISTIC = 2;
    private static final int LAZY = 4;

    public final Subclasses subclasses = new Subclasses();
    public final DeclaredFields fields = new DeclaredFields();

    private final Map<Key, Integer> numbers = new HashMap<>();
    private volatile Site[] sites = new Site[1024];
    private volatile boolean uninstrumentedClass;

    /** What the recorder asks at each access. These lie together, whereas each site would be a cache miss. */
    private volatile byte[] flags = new byte[1024];

    /** A record's own {@code hashCode} would be linked on first use, which may be in the middle of linking. */
    private static final class Key {
        private final Site site;

        Key(Site site) {
            this.site = site;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Key key
                    && site.line() == key.site.line()
                    && site.use() == key.site.use()
                    && site.throughSuper() == key.site.throughSuper()
                    && site.member().equals(key.site.member())
                    && site.owner().equals(key.site.owner())
                    && site.descriptor().equals(key.site.descriptor())
                    && site.method().equals(key.site.method())
                    && site.type().equals(key.site.type())
                    && Objects.equals(site.file(), key.site.file());
        }

        @Override
        public int hashCode() {
            int place = (site.type().hashCode() * 31 + site.method().hashCode()) * 31 + site.line();
            return (place * 31 + site.owner().hashCode()) * 31 + site.member().hashCode();
        }
    }

    public Site get(int number) {
        return sites[number];
    }

    /** Whether the site is in the application's own code. */
    public boolean isOwn(int number) {
        return (flags[number] & OWN) != 0;
    }

    public boolean isLazyWrite(int number) {
        return (flags[number] & LAZY) != 0;
    }

    public boolean isOptimisticRead(int number) {
        return (flags[number] & OPTIMISTIC) != 0;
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
        byte[] all = number < flags.length ? flags : Arrays.copyOf(flags, 2 * number);
        all[number] = (byte) ((inOwnCode ? OWN : 0)
                | (site.use() == Site.Use.OPTIMISTIC_READ ? OPTIMISTIC : 0)
                | (site.use() == Site.Use.LAZY_WRITE ? LAZY : 0));
        flags = all;
        sites = table;
        return number;
    }

    void addUninstrumentedClass() {
        uninstrumentedClass = true;
    }
}
