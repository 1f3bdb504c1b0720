package example.constructs;

import static example.constructs.DataConstructs.apart;
import static example.constructs.DataConstructs.use;

import example.constructs.Catalogue.Step;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Collections and arrays that the JDK reads or writes for its caller. */
final class ArgumentConstructs {
    private static final String LIST = "java.util.ArrayList@\\d+";

    private ArgumentConstructs() {}

    static void addTo(Catalogue all) {
        readsOfAList(all);
        collections(all);
        arrays(all);
        transfers(all);
    }

    /** The race-free programs read twice. */
    private static void readsOfAList(Catalogue all) {
        Map<String, Consumer<List<Integer>>> reads = new LinkedHashMap<>();
        reads.put("copy constructor", list -> use(new HashSet<>(list)));
        reads.put("reference to a constructor", list -> Optional.of(list).map(ArrayList::new));
        reads.put("addAll", list -> new ArrayDeque<Integer>().addAll(list));
        reads.put("stream", list -> list.stream().map(value -> value + 1).toList());
        reads.put("toString", list -> ((Object) list).toString());
        reads.put("concatenation", list -> use("all of " + list));
        reads.put("format", list -> use(String.format("%s", list)));
        reads.put("equals", list -> List.of(1).equals(list));
        reads.put("Collections.max", list -> Collections.max(list));
        reads.forEach((name, read) -> all.add(name, LIST, probe -> {
            List<Integer> list = new ArrayList<>(List.of(1));
            apart(probe.racy ? () -> list.add(2) : () -> read.accept(list), () -> read.accept(list));
        }));
    }

    private static void collections(Catalogue all) {
        all.add("copy of a map", "java.util.HashMap@\\d+", probe -> {
            Map<Integer, Integer> map = probe.racy ? new HashMap<>() : new ConcurrentHashMap<>();
            apart(() -> map.put(1, 1), () -> use(new TreeMap<>(map)));
        });
        all.add("stream that is consumed under the lock", LIST, probe -> {
            List<Integer> list = new ArrayList<>();
            Step add = () -> {
                synchronized (list) {
                    list.add(1);
                }
            };
            apart(add, () -> {
                Stream<Integer> stream = list.stream();
                synchronized (probe.racy ? stream : list) {
                    use(stream.toList());
                }
            });
        });
        all.add("Collections.addAll", LIST, probe -> {
            List<Integer> list = new ArrayList<>();
            apart(() -> Collections.addAll(list, new Integer[probe.racy ? 1 : 0]), list::size);
        });
        all.add("Collections.reverse", LIST + "\\[1]", probe -> {
            List<Integer> list = new ArrayList<>(List.of(1, 2, 3));
            apart(() -> Collections.reverse(list.subList(0, 2)), () -> list.get(probe.racy ? 1 : 2));
        });
        all.add("Collections.swap", LIST + "\\[2]", probe -> {
            List<Integer> list = new ArrayList<>(List.of(1, 2, 3));
            apart(() -> Collections.swap(list, 0, 2), () -> list.get(probe.racy ? 2 : 1));
        });
        all.add("callee that locks first", LIST, probe -> {
            List<Integer> list = new ArrayList<>();
            List<Integer> callee = probe.racy ? new ArrayList<>() : Collections.synchronizedList(new ArrayList<>());
            Step add = () -> {
                synchronized (callee) {
                    list.add(1);
                }
            };
            apart(add, () -> callee.addAll(list));
        });
    }

    /** Each touches elements 1 and 2, and the other thread touches 2 or 3. */
    private static void arrays(Catalogue all) {
        Map<String, Consumer<int[]>> uses = new LinkedHashMap<>();
        uses.put("Arrays.fill", array -> Arrays.fill(array, 1, 3, 9));
        uses.put("Arrays.sort", array -> Arrays.sort(array, 1, 3));
        uses.put("Arrays.copyOf", array -> use(Arrays.copyOf(array, 3)));
        uses.put("Arrays.copyOfRange", array -> use(Arrays.copyOfRange(array, 1, 3)));
        uses.put("Arrays.stream", array -> Arrays.stream(array, 1, 3).sum());
        uses.forEach((name, use) -> all.add(name, "int\\[]@\\d+\\[2]", probe -> {
            int[] array = {4, 3, 2, 1};
            apart(() -> use.accept(array), () -> array[probe.racy ? 2 : 3] = 0);
        }));
        all.add("stream of an array that ends early", "int\\[]@\\d+\\[1]", probe -> {
            int[] array = new int[2];
            IntStream stream =
                    probe.racy ? IntStream.of(array) : IntStream.of(array).limit(1);
            apart(stream::sum, () -> array[1] = 1);
        });
        all.add("clone of an array", "long\\[]@\\d+\\[1]", probe -> {
            long[] array = new long[2];
            apart(() -> use(array.clone()), probe.racy ? () -> array[1] = 1 : () -> Arrays.hashCode(array));
        });
    }

    private static void transfers(Catalogue all) {
        all.add("input that is shorter than its array", "byte\\[]@\\d+\\[1]", probe -> {
            byte[] array = new byte[4];
            apart(() -> use(new ByteArrayInputStream(new byte[2]).read(array)), () -> use(array[probe.racy ? 1 : 2]));
        });
        all.add("output", "byte\\[]@\\d+\\[1]", probe -> {
            byte[] array = new byte[4];
            apart(() -> array[probe.racy ? 1 : 0] = 1, () -> new ByteArrayOutputStream().write(array, 1, 2));
        });
        all.add("string of an array", "char\\[]@\\d+\\[2]", probe -> {
            char[] array = new char[4];
            apart(() -> "abc".getChars(1, 3, array, 1), () -> use(new String(array, probe.racy ? 2 : 3, 1)));
        });
    }
}
