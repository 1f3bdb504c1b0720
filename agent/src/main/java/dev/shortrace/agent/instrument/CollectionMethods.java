package dev.shortrace.agent.instrument;

import dev.shortrace.agent.instrument.Site.Use;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the methods of the JDK's collections, and of their iterators and entries, do to an unsynchronised collection. */
final class CollectionMethods {
    private static final Pattern COLLECTION = Pattern.compile("java/lang/Iterable|java/util/(Abstract|Sequenced|Sorted"
            + "|Navigable|Linked|Identity|Weak|Enum|Tree|Array|Priority)?(Hash)?(Collection|List|Set|Map|Queue|Deque)");

    private static final Map<String, Effect> COLLECTIONS = new HashMap<>();
    private static final Map<String, Effect> ITERATORS = new HashMap<>();
    private static final Map<String, Effect> ENTRIES = new HashMap<>();

    /** How a method picks the one value that it reads or replaces. */
    enum Part {
        NONE,
        READS_INDEX,
        READS_KEY,
        READS_NEXT,
        SETS_INDEX,
        SETS_LAST,
        SETS_KEY,
        /** It replaces the key's value unless its result is null or false. */
        MAY_SET_KEY,
        /** It leaves the value of a key that is present. */
        KEEPS_KEY
    }

    /** @param wide whether the method also touches data that is not recorded, such as that of an argument */
    record Effect(Use use, Part part, boolean wide) {}

    static {
        narrow(COLLECTIONS, Use.NONE, Part.NONE, "keySet values entrySet");
        narrow(COLLECTIONS, Use.QUERY, Part.READS_KEY, "get getOrDefault");
        narrow(
                COLLECTIONS,
                Use.QUERY,
                Part.NONE,
                "getFirst getLast size isEmpty contains containsKey peek peekFirst peekLast element iterator listIterator"
                        + " descendingIterator first last floor ceiling lower higher firstKey lastKey floorKey"
                        + " ceilingKey lowerKey higherKey");
        wide(
                COLLECTIONS,
                Use.QUERY,
                Part.NONE,
                "containsAll containsValue indexOf lastIndexOf subList firstEntry lastEntry floorEntry ceilingEntry"
                        + " lowerEntry higherEntry");
        wide(COLLECTIONS, Use.SCAN, Part.NONE, "forEach toArray toString hashCode clone");
        narrow(
                COLLECTIONS,
                Use.CHANGE,
                Part.NONE,
                "add addFirst addLast remove removeFirst removeLast offer offerFirst offerLast poll pollFirst pollLast"
                        + " push pop clear");
        narrow(COLLECTIONS, Use.CHANGE, Part.SETS_KEY, "put putFirst putLast");
        narrow(COLLECTIONS, Use.CHANGE, Part.KEEPS_KEY, "putIfAbsent");
        wide(
                COLLECTIONS,
                Use.CHANGE,
                Part.NONE,
                "addAll putAll removeAll retainAll removeIf removeRange removeFirstOccurrence removeLastOccurrence"
                        + " pollFirstEntry pollLastEntry trimToSize ensureCapacity");
        wide(COLLECTIONS, Use.CHANGE, Part.SETS_INDEX, "set");
        wide(COLLECTIONS, Use.CHANGE, Part.MAY_SET_KEY, "replace compute computeIfPresent merge");
        wide(COLLECTIONS, Use.CHANGE, Part.KEEPS_KEY, "computeIfAbsent");
        wide(COLLECTIONS, Use.REWRITE, Part.NONE, "replaceAll sort");

        narrow(ITERATORS, Use.NONE, Part.NONE, "hasNext hasPrevious");
        narrow(ITERATORS, Use.QUERY, Part.READS_NEXT, "next");
        narrow(ITERATORS, Use.QUERY, Part.NONE, "previous");
        narrow(ITERATORS, Use.UPDATE, Part.NONE, "remove add");
        wide(ITERATORS, Use.CHANGE, Part.SETS_LAST, "set");
        wide(ITERATORS, Use.QUERY, Part.NONE, "forEachRemaining tryAdvance");

        narrow(ENTRIES, Use.GET_VALUE, Part.NONE, "getValue");
        wide(ENTRIES, Use.SET_VALUE, Part.NONE, "setValue");
    }

    private CollectionMethods() {}

    static boolean isCollection(String type) {
        return type.startsWith("java/") && COLLECTION.matcher(type).matches();
    }

    /** Whether a collection has a method of this name that counts as an access. */
    static boolean isOperation(String method) {
        return COLLECTIONS.containsKey(method);
    }

    /** Null if the owner is no such type, or if the method is not listed and so may do anything. */
    static @Nullable Effect effectOf(String owner, String method, String descriptor) {
        if (owner.equals("java/util/Iterator")
                || owner.equals("java/util/ListIterator")
                || owner.equals("java/util/Spliterator")) {
            return ITERATORS.get(method);
        } else if (owner.equals("java/util/Map$Entry")) {
            return ENTRIES.get(method);
        }
        Effect effect = COLLECTIONS.get(method);
        if (effect == null || !isCollection(owner)) {
            return null;
        }
        boolean ofList = effect.part() == Part.READS_KEY && descriptor.startsWith("(I)");
        return ofList ? new Effect(Use.QUERY, Part.READS_INDEX, false) : effect;
    }

    private static void narrow(Map<String, Effect> table, Use use, Part part, String methods) {
        add(table, new Effect(use, part, false), methods);
    }

    private static void wide(Map<String, Effect> table, Use use, Part part, String methods) {
        add(table, new Effect(use, part, true), methods);
    }

    private static void add(Map<String, Effect> table, Effect effect, String methods) {
        for (String method : methods.split(" ", -1)) {
            table.put(method, effect);
        }
    }
}
