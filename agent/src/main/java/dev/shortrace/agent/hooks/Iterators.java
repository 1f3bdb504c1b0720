package dev.shortrace.agent.hooks;

import org.jspecify.annotations.Nullable;

/** Reads where the JDK's iterators stand, so that a step counts as a read of one value and not of all. */
public final class Iterators {
    private static final JdkField ARRAY_LIST = new JdkField("java.util.ArrayList$Itr", "cursor");
    private static final JdkField SUB_LIST = new JdkField("java.util.ArrayList$SubList$1", "cursor");
    private static final JdkField LINKED_LIST = new JdkField("java.util.LinkedList$ListItr", "nextIndex");
    private static final JdkField ARRAY = new JdkField("java.util.Arrays$ArrayItr", "cursor");
    private static final JdkField ARRAY_LIST_LAST = new JdkField("java.util.ArrayList$Itr", "lastRet");
    private static final JdkField SUB_LIST_LAST = new JdkField("java.util.ArrayList$SubList$1", "lastRet");
    private static final JdkField UNMODIFIABLE = new JdkField("java.util.Collections$UnmodifiableCollection$1", "i");

    private static final @Nullable Class<?> HASH_VALUES = JvmLayout.find("java.util.HashMap$ValueIterator");
    private static final @Nullable Class<?> LINKED_VALUES =
            JvmLayout.find("java.util.LinkedHashMap$LinkedValueIterator");
    private static final @Nullable Class<?> TREE_VALUES = JvmLayout.find("java.util.TreeMap$ValueIterator");
    private static final JdkField HASH_NEXT = new JdkField("java.util.HashMap$HashIterator", "next");
    private static final JdkField LINKED_NEXT = new JdkField("java.util.LinkedHashMap$LinkedHashIterator", "next");
    private static final JdkField TREE_NEXT = new JdkField("java.util.TreeMap$PrivateEntryIterator", "next");
    private static final JdkField HASH_KEY = new JdkField("java.util.HashMap$Node", "key");
    private static final JdkField TREE_KEY = new JdkField("java.util.TreeMap$Entry", "key");

    private static final JdkField PROVIDERS = new JdkField("java.util.ServiceLoader", "instantiatedProviders");
    private static final JdkField SIZE = new JdkField("java.util.ArrayList", "size");
    private static final JdkField PROVIDER_INDEX = new JdkField(providerIterator(), "index");
    private static final JdkField LOADER = new JdkField(providerIterator(), "this$0");

    private Iterators() {}

    /** The {@code ServiceLoader} that the iterator belongs to, or null if it is another kind. */
    static @Nullable Object loaderOf(@Nullable Object iterator) {
        return LOADER.reference(iterator);
    }

    /** Whether the next step of a loader's iterator goes beyond the providers that it has made so far. */
    static boolean loadsProvider(@Nullable Object iterator) {
        return PROVIDER_INDEX.intValue(iterator) >= SIZE.intValue(PROVIDERS.reference(loaderOf(iterator)));
    }

    /** The class has no name, and its number differs between releases. */
    private static String providerIterator() {
        return JvmLayout.find("java.util.ServiceLoader$3") == null
                ? "java.util.ServiceLoader$2"
                : "java.util.ServiceLoader$3";
    }

    /** The key of a node of a hash map or a tree map. */
    public static @Nullable Object keyOf(Object node) {
        return HASH_KEY.isIn(node) ? HASH_KEY.reference(node) : TREE_KEY.reference(node);
    }

    static @Nullable Object unwrap(@Nullable Object iterator) {
        return UNMODIFIABLE.isIn(iterator) ? UNMODIFIABLE.reference(iterator) : iterator;
    }

    /** The index of the element that comes next, or -1 if this is no iterator of a list. */
    static int nextIndex(@Nullable Object iterator) {
        if (ARRAY_LIST.isIn(iterator)) {
            return ARRAY_LIST.intValue(iterator);
        }
        return Math.max(
                SUB_LIST.intValue(iterator), Math.max(LINKED_LIST.intValue(iterator), ARRAY.intValue(iterator)));
    }

    /** The index of the element that came last, or -1 if that cannot be told. */
    static int lastIndex(@Nullable Object iterator) {
        return Math.max(ARRAY_LIST_LAST.intValue(iterator), SUB_LIST_LAST.intValue(iterator));
    }

    /** The node whose value comes next, or null if this is no iterator of a map's values. */
    static @Nullable Object nextNode(@Nullable Object iterator) {
        Class<?> type = iterator == null ? Object.class : iterator.getClass();
        if (type == HASH_VALUES) {
            return HASH_NEXT.reference(iterator);
        } else if (type == LINKED_VALUES) {
            return LINKED_NEXT.reference(iterator);
        }
        return type == TREE_VALUES ? TREE_NEXT.reference(iterator) : null;
    }
}
