package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.jdk.Unsafe;
import java.util.BitSet;
import java.util.Objects;

/** Looks into classes without loading any and without running the program's code. */
final class Types {
    static final Unsafe U = Unsafe.getUnsafe();

    private static final String LOCKS = "java.util.concurrent.locks.";

    private static final int OFFSETS = 1024;

    private final Sites sites;
    private final WeakTable<TypeInfo> table = new WeakTable<>();

    /** Hashes of the class names met so far. A collision only adds a number to a name that did not need one. */
    private final BitSet names = new BitSet();

    private int copies;

    private int count;

    /** Recent offsets, each after its class and site. */
    private final long[] offsets = new long[2 * OFFSETS];

    Types(Sites sites) {
        this.sites = sites;
    }

    TypeInfo of(Class<?> type) {
        TypeInfo info = table.find(type);
        return info != null ? info : table.add(type, describe(type));
    }

    /** The offset of the site's field in this class, which is how {@code Unsafe} and handles know the same field. */
    long offset(TypeInfo info, int site) {
        int at = (site * 31 + info.serial) & (OFFSETS - 1);
        long key = (long) info.serial << 32 | site;
        if (offsets[2 * at] != key) {
            Long offset = info.offsets.get(site);
            if (offset == null) {
                // The class is alive, since the ring holds it or an instance.
                Class<?> type = (Class<?>) Objects.requireNonNull(info.get());
                Site field = sites.get(site);
                offset = Math.max(0, offsetOf(named(type, field.owner()), field.member()));
                info.offsets.put(site, offset);
            }
            offsets[2 * at] = key;
            offsets[2 * at + 1] = offset;
        }
        return offsets[2 * at + 1];
    }

    /** The class that holds the site's static field, given the class that the instruction names. */
    static Class<?> holder(Class<?> type, Site site) {
        return named(type, site.owner());
    }

    /** The offset of the field in the class or a superclass, or {@link TypeInfo#NO_FIELD}. */
    static long offsetOf(Class<?> type, String field) {
        for (Class<?> at = type; at != null; at = at.getSuperclass()) {
            try {
                return U.objectFieldOffset(at, field);
            } catch (InternalError notDeclaredHere) {
                // Try the superclass.
            }
        }
        return TypeInfo.NO_FIELD;
    }

    private static Class<?> named(Class<?> type, String internalName) {
        for (Class<?> at = type; at != null; at = at.getSuperclass()) {
            if (hasName(at, internalName)) {
                return at;
            }
        }
        return type;
    }

    private static boolean hasName(Class<?> type, String internalName) {
        String name = type.getName();
        if (name.length() != internalName.length()) {
            return false;
        }
        for (int i = name.length() - 1; i >= 0; i--) {
            if (name.charAt(i) != internalName.charAt(i) && name.charAt(i) != '.') {
                return false;
            }
        }
        return true;
    }

    private TypeInfo describe(Class<?> type) {
        JdkType jdk = JdkType.of(type, sites.subclasses);
        String name = type.getTypeName();
        String label = jdk == null ? name : jdk.label(type);
        if (name.startsWith(LOCKS + "Reentrant") && name.endsWith("Sync")) {
            label = name.substring(0, name.indexOf('$'));
        }
        int bit = type.getName().hashCode() >>> 9;
        int copy = names.get(bit) ? ++copies : 0;
        names.set(bit);
        return new TypeInfo(type, ++count, label, copy, jdk);
    }
}
