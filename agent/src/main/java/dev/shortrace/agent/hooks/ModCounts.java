package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.Unsafe;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.EnumSet;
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

    private static final JdkField SMALL_ENUM_SET = new JdkField("java.util.RegularEnumSet", "elements");
    private static final JdkField LARGE_ENUM_SET = new JdkField("java.util.JumboEnumSet", "size");

    /** For each class of view, the fields that may lead to what it shows. */
    private static final ClassCache<JdkField[]> VIEWS = new ClassCache<>() {
        @Override
        JdkField[] compute(Class<?> type) {
            String name = type.getName();
            boolean view = name.startsWith("java.util.")
                    && (name.contains("Map$") || name.contains("View") || name.startsWith("java.util.Collections$"))
                    && !name.contains("concurrent")
                    && !name.contains("Synchronized");
            String[] names = view ? new String[] {"m", "c", "q", "base", "this$0"} : new String[0];
            JdkField[] fields = new JdkField[names.length];
            for (int i = 0; i < names.length; i++) {
                fields[i] = new JdkField(type, names[i]);
            }
            return fields;
        }
    };

    private ModCounts() {}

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
        } else if (object instanceof EnumSet) {
            return SMALL_ENUM_SET.isIn(object)
                    ? Long.bitCount(SMALL_ENUM_SET.longValue(object))
                    : LARGE_ENUM_SET.intValue(object);
        }
        return object instanceof EnumMap ? U.getInt(object, ENUM_MAP) : ofView(object);
    }

    private static int ofView(@Nullable Object object) {
        if (object != null && Threads.loaderOf(object.getClass()) == null) {
            for (JdkField field : VIEWS.get(object.getClass())) {
                if (field.isIn(object)) {
                    return raw(field.reference(object));
                }
            }
        }
        return 0;
    }
}
