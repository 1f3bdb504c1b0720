package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.Unsafe;
import java.lang.reflect.Field;
import java.util.AbstractCollection;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads a number that changes when a collection's structure does. A call such as {@code putIfAbsent} or {@code remove}
 * counts as a write only if it did: threads may share a map on which such calls change nothing.
 */
final class ModCounts {
    private static final Unsafe U = Unsafe.getUnsafe();
    private static final long LIST = U.objectFieldOffset(AbstractList.class, "modCount");
    private static final long HASH_MAP = U.objectFieldOffset(HashMap.class, "modCount");
    private static final long HASH_SET = U.objectFieldOffset(HashSet.class, "map");
    private static final long TREE_MAP = U.objectFieldOffset(TreeMap.class, "modCount");
    private static final long TREE_SET = U.objectFieldOffset(TreeSet.class, "m");
    private static final long DEQUE_HEAD = U.objectFieldOffset(ArrayDeque.class, "head");
    private static final long DEQUE_TAIL = U.objectFieldOffset(ArrayDeque.class, "tail");
    private static final long HEAP = U.objectFieldOffset(PriorityQueue.class, "modCount");
    private static final long IDENTITY_MAP = U.objectFieldOffset(IdentityHashMap.class, "modCount");
    private static final long WEAK_MAP = U.objectFieldOffset(WeakHashMap.class, "modCount");
    private static final long ENUM_MAP = U.objectFieldOffset(EnumMap.class, "size");

    /** The views of maps, each with the field that leads to its map. */
    private static final String[] VIEW_NAMES =
            ("HashMap$KeySet HashMap$Values HashMap$EntrySet LinkedHashMap$LinkedKeySet"
                            + " LinkedHashMap$LinkedValues LinkedHashMap$LinkedEntrySet TreeMap$KeySet TreeMap$Values TreeMap$EntrySet"
                            + " TreeMap$NavigableSubMap TreeMap$NavigableSubMap$EntrySetView IdentityHashMap$KeySet IdentityHashMap$Values"
                            + " IdentityHashMap$EntrySet WeakHashMap$KeySet WeakHashMap$Values WeakHashMap$EntrySet EnumMap$KeySet"
                            + " EnumMap$Values EnumMap$EntrySet")
                    .split(" ");

    private static final @Nullable Class<?>[] VIEWS = new Class<?>[VIEW_NAMES.length];
    private static final long[] VIEWED = new long[VIEW_NAMES.length];

    static {
        for (int i = 0; i < VIEWS.length; i++) {
            Class<?> view = JvmLayout.find("java.util.".concat(VIEW_NAMES[i]));
            for (Field field : view == null ? new Field[0] : view.getDeclaredFields()) {
                if (field.getName().equals("m") || field.getName().startsWith("this$")) {
                    VIEWS[i] = view;
                    VIEWED[i] = U.objectFieldOffset(field);
                }
            }
        }
    }

    private ModCounts() {}

    /** Of the program's own classes, only those that extend a collection can be. */
    static boolean mayBeVariable(Object object) {
        return Threads.loaderOf(object.getClass()) == null
                || object instanceof AbstractCollection
                || object instanceof AbstractMap;
    }

    /** Never negative, and 0 for any other object. */
    @DontInline
    static int of(@Nullable Object object) {
        return raw(object) & Integer.MAX_VALUE;
    }

    private static int raw(@Nullable Object object) {
        if (object instanceof HashMap) {
            return U.getInt(object, HASH_MAP);
        } else if (object instanceof AbstractList) {
            return U.getInt(object, LIST);
        } else if (object instanceof HashSet) {
            return raw(U.getReference(object, HASH_SET));
        } else if (object instanceof ArrayDeque) {
            return U.getInt(object, DEQUE_HEAD) * 0x9E3779B1 + U.getInt(object, DEQUE_TAIL);
        } else if (object instanceof TreeMap) {
            return U.getInt(object, TREE_MAP);
        } else if (object instanceof TreeSet) {
            return raw(U.getReference(object, TREE_SET));
        } else if (object instanceof PriorityQueue) {
            return U.getInt(object, HEAP);
        } else if (object instanceof IdentityHashMap) {
            return U.getInt(object, IDENTITY_MAP);
        } else if (object instanceof WeakHashMap) {
            return U.getInt(object, WEAK_MAP);
        }
        return object instanceof EnumMap ? U.getInt(object, ENUM_MAP) : ofView(object);
    }

    private static int ofView(@Nullable Object object) {
        if (object instanceof AbstractCollection || object instanceof AbstractMap) {
            for (int i = 0; i < VIEWS.length; i++) {
                Class<?> view = VIEWS[i];
                if (view != null && view.isInstance(object)) {
                    return raw(U.getReference(object, VIEWED[i]));
                }
            }
        }
        return 0;
    }
}
