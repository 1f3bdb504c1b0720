package example.constructs;

import static example.constructs.DataConstructs.apart;
import static example.constructs.DataConstructs.conflict;
import static example.constructs.DataConstructs.use;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.Vector;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;

/** Collections behind a wrapper or a subclass, which may or may not make them safe. */
final class WrapperConstructs {
    private static final String HERE = "example\\.constructs\\.WrapperConstructs";

    private WrapperConstructs() {}

    static void addTo(Catalogue all) {
        synchronizedWrappers(all);
        otherWrappers(all);
        subclasses(all);
    }

    private static void synchronizedWrappers(Catalogue all) {
        all.add("iteration of a synchronized list", "java.util.ArrayList@\\d+", probe -> {
            List<Integer> list = Collections.synchronizedList(new ArrayList<>());
            apart(() -> list.add(1), () -> {
                synchronized (probe.racy ? probe : list) {
                    for (int value : list) {
                        use(value);
                    }
                }
            });
        });
        all.add("iteration before a synchronized put", "java.util.HashMap@\\d+", probe -> {
            Map<Integer, Integer> map = Collections.synchronizedMap(new HashMap<>());
            Set<Integer> keys = map.keySet();
            apart(probe.racy ? keys::iterator : () -> keys.forEach(key -> {}), () -> map.put(1, 1));
        });
        all.add("synchronized call that changes nothing", "java.util.HashSet@\\d+", probe -> {
            Set<Integer> set = Collections.synchronizedSet(new HashSet<>(Set.of(1)));
            apart(() -> set.add(probe.racy ? 2 : 1), () -> set.stream().count());
        });
        all.add("copy of a synchronized collection", "java.util.HashMap@\\d+", probe -> {
            Map<Integer, Integer> map = Collections.synchronizedMap(new HashMap<>(Map.of(1, 1)));
            Set<Integer> keys = map.keySet();
            // A list is made from one locked call of toArray, and a set from an iterator.
            apart(() -> use(probe.racy ? new HashSet<>(keys) : new ArrayList<>(keys)), () -> map.put(2, 2));
        });
        all.add("list beside its synchronized wrapper", "java.util.ArrayList@\\d+", probe -> {
            List<Integer> list = new ArrayList<>();
            List<Integer> wrapper = Collections.synchronizedList(list);
            List<Integer> view = Collections.unmodifiableList(probe.racy ? list : wrapper);
            apart(() -> wrapper.add(1), view::size);
        });
    }

    private static void otherWrappers(Catalogue all) {
        all.add("set from a map", "java.util.WeakHashMap@\\d+", probe -> {
            Set<Integer> set = Collections.newSetFromMap(probe.racy ? new WeakHashMap<>() : new ConcurrentHashMap<>());
            apart(() -> set.add(1), () -> set.contains(1));
        });
        all.add("checked list", "java.util.ArrayList@\\d+", probe -> {
            List<Integer> list = probe.racy ? new ArrayList<>() : new Vector<>();
            List<Integer> checked = Collections.checkedList(list, Integer.class);
            apart(() -> checked.add(1), checked::size);
        });
    }

    private static void subclasses(Catalogue all) {
        all.add("call through super", HERE + "\\$Checking@\\d+", probe -> {
            List<Integer> list = new Checking();
            conflict(probe, () -> list.add(1), list::size);
        });
        all.add("subclass behind an interface of its own", HERE + "\\$Searchable@\\d+", probe -> {
            Index index = new Searchable();
            conflict(probe, () -> index.put(1, 1), () -> use(new ArrayList<>(index.values())));
        });
        all.add("method that a locking subclass forgot", HERE + "\\$Locking@\\d+", probe -> {
            Locking map = new Locking();
            Set<Integer> keys = map.keySet();
            // The JDK's isEmpty and contains go through methods that the subclass locks.
            apart(() -> map.put(1, 1), probe.racy ? () -> map.get(1) : () -> use(keys.contains(2) & map.isEmpty()));
        });
    }

    private interface Index extends Map<Integer, Integer> {}

    private static final class Searchable extends LinkedHashMap<Integer, Integer> implements Index {
        private static final long serialVersionUID = 1;

        @Override
        public boolean containsValue(Object value) {
            return false;
        }
    }

    private static final class Checking extends ArrayList<Integer> {
        private static final long serialVersionUID = 1;

        @Override
        public boolean add(Integer value) {
            return value > 0 && super.add(value);
        }
    }

    private static final class Locking extends TreeMap<Integer, Integer> {
        private static final long serialVersionUID = 1;

        @Override
        public synchronized Integer put(Integer key, Integer value) {
            return super.put(key, value);
        }

        @Override
        public synchronized int size() {
            return super.size();
        }

        @Override
        public synchronized boolean containsKey(Object key) {
            return super.containsKey(key);
        }
    }
}
