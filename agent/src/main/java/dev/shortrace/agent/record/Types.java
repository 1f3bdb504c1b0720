package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.jdk.Unsafe;
import dev.shortrace.agent.record.TypeInfo.Role;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** Looks into classes without loading any and without running the program's code. */
final class Types {
    static final Unsafe U = Unsafe.getUnsafe();

    private static final String LOCKS = "java.util.concurrent.locks.";
    private static final String COLLECTIONS = "java\\.util\\.((Linked|Identity|Weak)?HashMap|TreeMap|EnumMap"
            + "|ArrayList|LinkedList|ArrayDeque|PriorityQueue)";
    private static final Pattern UNSYNCHRONISED = Pattern.compile(COLLECTIONS
            + "|java\\.lang\\.StringBuilder|java\\.text\\.(SimpleDate|Decimal)Format|java\\.util\\.GregorianCalendar");
    private static final Pattern VIEW = Pattern.compile(
            COLLECTIONS + "\\$.*|java\\.util\\.Collections\\$Unmodifiable(Collection|(RandomAccess)?List|Set|Map)");
    private static final Pattern SET = Pattern.compile("java\\.util\\.(LinkedHash|Hash|Tree)Set");
    private static final List<String> DELEGATES = List.of("root", "this$0", "map", "m", "c");

    /** A field that is null only in a mock. A call on a mock of a collection changes no stamp, and so is no write. */
    private static final Map<String, String> CONSTRUCTED = Map.of(
            "java.text.SimpleDateFormat", "pattern",
            "java.text.DecimalFormat", "symbols",
            "java.util.GregorianCalendar", "fields");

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
        String label = type.getTypeName();
        String name = sites.isPlainSubclass(label) ? type.getSuperclass().getName() : label;
        Role role = Role.NONE;
        long delegate = TypeInfo.NO_FIELD;
        if (UNSYNCHRONISED.matcher(name).matches()) {
            role = Role.UNSYNCHRONISED;
            String constructed = CONSTRUCTED.get(name);
            delegate = constructed == null ? TypeInfo.NO_FIELD : offsetOf(type, constructed);
        } else if (VIEW.matcher(name).matches() || SET.matcher(name).matches()) {
            for (int i = 0; i < DELEGATES.size() && delegate == TypeInfo.NO_FIELD; i++) {
                delegate = offsetOf(type, DELEGATES.get(i));
            }
            role = delegate == TypeInfo.NO_FIELD ? Role.NONE : name.contains("$") ? Role.VIEW : Role.SET;
        } else if (name.startsWith(LOCKS + "Reentrant") && name.endsWith("Sync")) {
            label = name.substring(0, name.indexOf('$'));
            role = label.endsWith("ReadWriteLock") ? Role.READ_WRITE_SYNC : Role.NONE;
        } else {
            Class<?> lock = named(named(type, LOCKS + "ReentrantLock"), LOCKS + "ReentrantReadWriteLock$WriteLock");
            if (lock.getName().matches("java\\..*Reentrant(Lock|ReadWriteLock\\$WriteLock)")) {
                role = Role.LOCK;
                delegate = offsetOf(lock, "sync");
            }
        }
        int bit = type.getName().hashCode() >>> 9;
        int copy = names.get(bit) ? ++copies : 0;
        names.set(bit);
        return new TypeInfo(type, ++count, label, copy, role, delegate);
    }
}
