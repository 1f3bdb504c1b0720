package example.constructs;

import static example.constructs.DataConstructs.apart;
import static example.constructs.DataConstructs.use;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Changes to one value of a map or a list. Most of the race-free programs differ only in the key. */
final class ValueConstructs {
    private static final String KEY = "java.util.\\w+Map@\\d+\\[key \\d+]";
    private static final String VALUES = "java.util.\\w+@\\d+\\[values 1]";

    private ValueConstructs() {}

    private record Point(int x, String label) {}

    static void addTo(Catalogue all) {
        keys(all);
        calls(all);
        entries(all);
        elements(all);
    }

    private static void keys(Catalogue all) {
        twoKeys(all, "strings with one hash", HashMap::new, () -> new String(new char[] {'A', 'a'}), "BB");
        twoKeys(all, "numbers with one hash", LinkedHashMap::new, () -> 1L << 32, 1L);
        twoKeys(all, "records", HashMap::new, () -> new Point(1, "Aa"), new Point(1, "BB"));
        twoKeys(all, "enums", HashMap::new, () -> TimeUnit.DAYS, TimeUnit.HOURS);
        twoKeys(all, "keys of a tree", TreeMap::new, () -> 1000, 2000);
        twoKeys(all, "equal keys told apart by identity", IdentityHashMap::new, () -> "a", new String(new char[] {'a'
        }));
    }

    private static void twoKeys(
            Catalogue all, String name, Supplier<Map<Object, Integer>> maps, Supplier<Object> key, Object other) {
        all.add(name, KEY, probe -> {
            Map<Object, Integer> map = maps.get();
            map.put(key.get(), 0);
            map.put(other, 0);
            apart(() -> map.put(key.get(), 1), () -> map.merge(probe.racy ? key.get() : other, 1, Integer::sum));
        });
    }

    private static void calls(Catalogue all) {
        all.add("get before put", KEY, probe -> {
            Map<String, Integer> map = twoValues();
            apart(() -> map.get("a"), () -> map.compute(probe.racy ? "a" : "b", (key, value) -> 2));
        });
        all.add("replace that fails", KEY, probe -> {
            Map<String, Integer> map = twoValues();
            apart(() -> map.replace("a", probe.racy ? 0 : 7, 1), () -> map.putIfAbsent("a", 1));
        });
        all.add("key that is only looked for", KEY, probe -> {
            Map<String, Integer> map = twoValues();
            apart(() -> map.put("a", 1), probe.racy ? () -> map.getOrDefault("a", 0) : () -> map.containsKey("a"));
        });
        all.add("replaceAll of a map", KEY, probe -> {
            Map<String, Integer> map = twoValues();
            apart(() -> map.replaceAll((key, value) -> 1), probe.racy ? () -> map.get("a") : map::size);
        });
        all.add("all values before a put", VALUES, probe -> {
            Map<String, Integer> map = twoValues();
            apart(() -> (probe.racy ? map.values() : map.keySet()).toArray(), () -> map.put("a", 1));
        });
    }

    private static void entries(Catalogue all) {
        for (Supplier<Map<String, Integer>> maps :
                List.<Supplier<Map<String, Integer>>>of(ValueConstructs::twoValues, () -> new TreeMap<>(twoValues()))) {
            String name = maps.get().getClass().getSimpleName();
            all.add("setValue in a " + name, KEY, probe -> {
                Map<String, Integer> map = maps.get();
                apart(() -> map.entrySet().iterator().next().setValue(1), () -> map.get(probe.racy ? "a" : "b"));
            });
            all.add("first value of a " + name, KEY, probe -> {
                Map<String, Integer> map = maps.get();
                apart(
                        () -> map.put(probe.racy ? "a" : "b", 1),
                        () -> map.values().iterator().next());
            });
        }
    }

    private static void elements(Catalogue all) {
        all.add("element of a list", "java.util.ArrayList@\\d+\\[1]", probe -> {
            List<Integer> list = new ArrayList<>(List.of(0, 0, 0));
            apart(() -> list.set(1, 1), () -> list.set(probe.racy ? 1 : 2, 2));
        });
        all.add("element of a sublist", "java.util.LinkedList@\\d+\\[1]", probe -> {
            List<Integer> list = new LinkedList<>(List.of(0, 0, 0));
            apart(() -> list.subList(1, 3).set(0, 1), () -> list.get(probe.racy ? 1 : 0));
        });
        all.add("loop that ends early", "java.util.ArrayList@\\d+\\[0]", probe -> {
            List<Integer> list = new ArrayList<>(List.of(0, 0));
            apart(() -> list.set(probe.racy ? 0 : 1, 1), () -> list.iterator().next());
        });
        all.add("copy of a list after a set", VALUES, probe -> {
            List<Integer> list = new ArrayList<>(List.of(0, 0));
            apart(() -> list.set(0, 1), probe.racy ? () -> List.copyOf(list) : list::size);
        });
        all.add("list of an array", "java.lang.String\\[]@\\d+\\[1]", probe -> {
            String[] array = {"a", "b"};
            apart(() -> Arrays.asList(array).set(1, "c"), () -> use(array[probe.racy ? 1 : 0]));
        });
    }

    private static Map<String, Integer> twoValues() {
        return new HashMap<>(Map.of("a", 0, "b", 0));
    }
}
