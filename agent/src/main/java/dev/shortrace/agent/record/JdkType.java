package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.JdkField;
import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.StatefulType;
import dev.shortrace.agent.instrument.Subclasses;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a call on an instance of one class touches, if the class is or extends an unsynchronised class of the JDK. */
final class JdkType {
    private static final String COLLECTIONS = "java\\.util\\.((Linked|Identity|Weak)?HashMap|TreeMap|EnumMap"
            + "|ArrayList|LinkedList|ArrayDeque|PriorityQueue|(Regular|Jumbo)EnumSet)";
    private static final Pattern COLLECTION = Pattern.compile(COLLECTIONS);
    private static final Pattern NODE =
            Pattern.compile("java\\.util\\.(HashMap\\$(Tree)?Node|(LinkedHash|Tree)Map\\$Entry)");
    private static final Pattern VIEW = Pattern.compile(COLLECTIONS + "\\$.*|java\\.util\\.("
            + "Collections\\$(Unmodifiable|Checked|AsLIFOQueue|(Sequenced)?SetFromMap).*|ReverseOrder\\w+View.*"
            + "|AbstractList\\$(\\w*SubList|(List)?Itr)|Spliterators\\$IteratorSpliterator)");
    private static final Pattern SET = Pattern.compile("java\\.util\\.(LinkedHash|Hash|Tree)Set");
    private static final Pattern WITHOUT_VALUES = Pattern.compile(".*(Key|Entry|Set|Reverse|Descending).*");

    private static final Pattern BASIC = Pattern.compile("(size|isEmpty|contains(Key)?|get|put|add|set|remove|clear"
            + "|iterator|listIterator|keySet|values|entrySet|forEach|toArray)\\(");

    /** The names that the JDK gives the field which leads from a view to what it shows, the likeliest first. */
    private static final List<String> DELEGATES =
            List.of("i", "root", "map", "m", "c", "this$0", "tree", "list", "collection", "q", "base");

    /** What an instance is. */
    enum Role {
        /** One variable for its structure, and one for each value of a list or a map. */
        COLLECTION,
        /** A view, an iterator or a wrapper that takes no lock, which stands for its delegate. */
        VIEW,
        /** A set, which gives its name to the map that is its delegate. */
        SET,
        /** A wrapper that calls its delegate under a lock. */
        SYNCHRONIZED,
        /** A list or an iterator whose elements are those of the array that is its delegate. */
        ARRAY,
        /** An entry of a map, which does not know its map. */
        NODE,
        /** One variable for its position. */
        BUFFER,
        /** One variable, as its {@link StatefulType} says. */
        STATEFUL
    }

    final Role role;
    final @Nullable JdkField delegate;
    final @Nullable StatefulType stateful;

    /** For a view, where its elements start among those of its delegate. For a list, its length. */
    final JdkField offset;

    final JdkField size;

    /** Whether a call through it can name one value, whether it can cover them all, and whether it can change any. */
    final boolean showsValues;

    final boolean showsAll;
    final boolean readOnly;
    final boolean showsEntries;

    /** Null only in a mock. */
    private final @Nullable JdkField required;

    private final String base;
    private final Set<String> overridden;
    private final Map<Integer, Boolean> served = new HashMap<>();

    private JdkType(
            Class<?> base,
            Role role,
            @Nullable JdkField delegate,
            @Nullable StatefulType stateful,
            Set<String> overridden) {
        String name = base.getName();
        this.base = name;
        this.role = role;
        this.delegate = delegate;
        this.stateful = stateful;
        this.overridden = overridden;
        boolean ofList = name.contains("List");
        offset = new JdkField(ofList && role == Role.VIEW ? base : null, "offset");
        size = new JdkField(ofList ? base : null, "size");
        showsValues = role == Role.COLLECTION
                ? ofList || name.endsWith("Map")
                : !WITHOUT_VALUES.matcher(name).matches();
        showsAll = !name.contains("Sub");
        readOnly = name.contains("$Unmodifiable");
        showsEntries = name.contains("Entry");
        String field = stateful == null ? null : stateful.requiredField();
        required = field == null ? null : new JdkField(base, field);
    }

    /** Null if a call on an instance of the class is no access. */
    static @Nullable JdkType of(Class<?> type, Subclasses subclasses) {
        Set<String> overridden = new HashSet<>();
        Class<?> base = type;
        for (; base != null && !isJdk(base); base = base.getSuperclass()) {
            Set<String> methods = subclasses.overriddenBy(base.getName());
            if (methods == null) {
                return null;
            }
            overridden.addAll(methods);
        }
        if (base == null || base.isHidden() || Modifier.isAbstract(base.getModifiers())) {
            return null;
        }
        Role role = roleOf(base);
        if (role == Role.COLLECTION || role == Role.NODE || role == Role.BUFFER) {
            return new JdkType(base, role, null, null, overridden);
        } else if (role != null) {
            JdkField delegate = firstField(base, role == Role.ARRAY ? List.of("a") : DELEGATES);
            return delegate == null ? null : new JdkType(base, role, delegate, null, overridden);
        }
        for (StatefulType stateful : StatefulType.ALL) {
            if (isSubtype(base, stateful.name)) {
                String state = stateful.stateField();
                JdkField delegate = state == null ? null : new JdkField(base, state);
                return new JdkType(base, Role.STATEFUL, delegate, stateful, overridden);
            }
        }
        return null;
    }

    static boolean isJdk(Class<?> type) {
        Module module = type.getModule();
        return module.isNamed()
                && (module.getName().startsWith("java.") || module.getName().startsWith("jdk."));
    }

    /** How reports name an instance: by the class that its users know, and not by the JDK's hidden implementation. */
    String label(Class<?> type) {
        if (!isJdk(type) || (stateful == null && role != Role.BUFFER && !base.endsWith("EnumSet"))) {
            return type.getTypeName();
        }
        for (Class<?> at = type; at != Object.class; at = at.getSuperclass()) {
            if (Modifier.isPublic(at.getModifiers())
                    && at.getName().startsWith("java")
                    && !at.getName().contains("Mapped")) {
                return at.getName();
            }
        }
        return stateful == null ? base : stateful.name;
    }

    boolean isMock(Object instance) {
        return required != null && required.isIn(instance) && required.reference(instance) == null;
    }

    /** Whether a subclass overrides any method that counts as an access. */
    boolean hasOverrides() {
        return !overridden.isEmpty();
    }

    /** Whether the JDK's own code serves the call at this site, and comes to no override on its way. */
    boolean serves(int number, Site site, Subclasses subclasses) {
        Boolean known = served.get(number);
        if (known == null) {
            String method = site.member().concat(site.descriptor());
            known = (site.throughSuper() || !overridden.contains(method))
                    && !subclasses.reaches(base, method, overridden);
            served.put(number, known);
        }
        return known;
    }

    /** Whether a read of this name, which the JDK builds from the basic methods of a collection, meets no override. */
    boolean readsWithoutOverrides(String read) {
        for (String method : overridden) {
            if (method.startsWith(read) || BASIC.matcher(method).lookingAt()) {
                return false;
            }
        }
        return stateful == null;
    }

    private static @Nullable Role roleOf(Class<?> type) {
        String name = type.getName();
        if (COLLECTION.matcher(name).matches()) {
            return Role.COLLECTION;
        } else if (NODE.matcher(name).matches()) {
            return Role.NODE;
        } else if (SET.matcher(name).matches()) {
            return Role.SET;
        } else if (VIEW.matcher(name).matches()) {
            return Map.Entry.class.isAssignableFrom(type) ? null : Role.VIEW;
        } else if (name.startsWith("java.util.Collections$Synchronized")) {
            return Role.SYNCHRONIZED;
        } else if (name.equals("java.util.Arrays$ArrayList") || name.equals("java.util.Arrays$ArrayItr")) {
            return Role.ARRAY;
        }
        return Buffer.class.isAssignableFrom(type) ? Role.BUFFER : null;
    }

    private static @Nullable JdkField firstField(Class<?> type, List<String> names) {
        for (String name : names) {
            if (Types.offsetOf(type, name) != TypeInfo.NO_FIELD) {
                return new JdkField(type, name);
            }
        }
        return null;
    }

    private static boolean isSubtype(@Nullable Class<?> type, String name) {
        if (type == null || type.getName().equals(name)) {
            return type != null;
        }
        for (Class<?> implemented : type.getInterfaces()) {
            if (isSubtype(implemented, name)) {
                return true;
            }
        }
        return isSubtype(type.getSuperclass(), name);
    }
}
