package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.JdkField;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks at the nodes of hash maps and tree maps. The program may be changing them meanwhile, so every walk is bounded,
 * and may miss a node.
 */
final class MapNodes {
    private static final int LONGEST_WALK = 64;

    private static final JdkField TABLE = new JdkField("java.util.HashMap", "table");
    private static final JdkField HASH = new JdkField("java.util.HashMap$Node", "hash");
    private static final JdkField NEXT = new JdkField("java.util.HashMap$Node", "next");
    private static final JdkField ROOT = new JdkField("java.util.TreeMap", "root");
    private static final JdkField PARENT = new JdkField("java.util.TreeMap$Entry", "parent");
    private static final JdkField LEFT = new JdkField("java.util.TreeMap$Entry", "left");
    private static final JdkField RIGHT = new JdkField("java.util.TreeMap$Entry", "right");

    private MapNodes() {}

    @SuppressWarnings("ReferenceEquality") // The nodes' own equals would call the program's.
    static boolean contains(@Nullable Object map, Object node) {
        if (TABLE.reference(map) instanceof Object[] table && HASH.isIn(node)) {
            Object at = table[HASH.intValue(node) & (table.length - 1)];
            for (int i = 0; i < LONGEST_WALK && at != null && at != node; i++) {
                at = NEXT.reference(at);
            }
            return at == node;
        }
        Object root = ROOT.reference(map);
        Object at = node;
        for (int i = 0; i < LONGEST_WALK && at != null && at != root; i++) {
            at = PARENT.reference(at);
        }
        return root != null && at == root;
    }

    /** Some of the map's nodes, and all of them if it has no more than this many. */
    static List<Object> some(Object map, int most) {
        List<Object> nodes = new ArrayList<>();
        if (TABLE.reference(map) instanceof Object[] table) {
            for (int i = 0; i < table.length && nodes.size() < most; i++) {
                add(nodes, table[i], most);
            }
        }
        add(nodes, ROOT.reference(map), most);
        for (int i = 0; i < nodes.size(); i++) {
            add(nodes, NEXT.reference(nodes.get(i)), most);
            add(nodes, LEFT.reference(nodes.get(i)), most);
            add(nodes, RIGHT.reference(nodes.get(i)), most);
        }
        return nodes;
    }

    private static void add(List<Object> nodes, @Nullable Object node, int most) {
        if (node != null && nodes.size() < most) {
            nodes.add(node);
        }
    }
}
