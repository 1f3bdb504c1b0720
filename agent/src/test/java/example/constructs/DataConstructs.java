package example.constructs;

import static example.constructs.Catalogue.start;

import example.constructs.Catalogue.Step;
import example.untraced.Gate;
import java.lang.reflect.Field;
import java.text.DateFormat;
import java.text.DecimalFormat;
import java.text.SimpleDateFormat;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;

/** The kinds of variable. The race-free programs join the first thread before they start the second. */
final class DataConstructs {
    private static final String HERE = "example\\.constructs\\.DataConstructs";
    private static long shared;

    private int narrow;
    private double wide;

    private DataConstructs() {}

    static void addTo(Catalogue all) {
        fieldsAndArrays(all);
        collections(all);
        viewsAndSubclasses(all);
        otherObjects(all);
    }

    private static void fieldsAndArrays(Catalogue all) {
        all.add("instance field", HERE + "\\.narrow@\\d+", probe -> {
            DataConstructs object = new DataConstructs();
            conflict(probe, () -> object.narrow = 1, () -> use(object.narrow));
        });
        all.add("wide field", HERE + "\\.wide@\\d+", probe -> {
            DataConstructs object = new DataConstructs();
            conflict(probe, () -> use(object.wide), () -> object.wide = 2);
        });
        all.add("static field", HERE + "\\.shared", probe -> conflict(probe, () -> shared = 1, () -> shared = 2));
        all.add("inherited field", HERE + "\\$Base\\.count@\\d+", probe -> {
            Derived derived = new Derived();
            conflict(probe, () -> derived.count++, () -> ((Base) derived).count++);
        });
        all.add("array element", "int\\[]@\\d+\\[1]", probe -> {
            int[] array = new int[3];
            apart(() -> array[1] = 1, () -> array[probe.racy ? 1 : 2] = 2);
        });
        all.add("wide array element", "long\\[]@\\d+\\[0]", probe -> {
            long[] array = new long[1];
            conflict(probe, () -> array[0] = 1, () -> use(array[0]));
        });
        all.add("object array element", "java\\.lang\\.String\\[]@\\d+\\[0]", probe -> {
            String[] array = new String[1];
            conflict(probe, () -> array[0] = "a", () -> use(array[0]));
        });
        all.add("refused array store", "java\\.lang\\.String\\[]@\\d+\\[0]", probe -> {
            Object[] array = new String[1];
            apart(() -> tryToStore(array, probe.racy ? "a" : new Object()), () -> use(array[0]));
        });
        all.add("arraycopy into", "byte\\[]@\\d+\\[3]", probe -> {
            byte[] array = new byte[8];
            apart(() -> System.arraycopy(new byte[2], 0, array, 2, 2), () -> use(array[probe.racy ? 3 : 4]));
        });
        all.add("arraycopy from", "char\\[]@\\d+\\[2]", probe -> {
            char[] array = new char[8];
            apart(() -> array[probe.racy ? 2 : 1] = 'a', () -> System.arraycopy(array, 2, new char[2], 0, 2));
        });
        all.add("final and @LazyInit fields", HERE + "\\$Lazy\\.unmarked@\\d+", probe -> {
            Lazy lazy = new Lazy();
            apart(() -> lazy.fill(probe.racy), () -> lazy.fill(probe.racy));
        });
    }

    private static void tryToStore(Object[] array, Object value) {
        try {
            array[0] = value;
        } catch (ArrayStoreException refused) {
            use(refused);
        }
    }

    private static void collections(Catalogue all) {
        List<Supplier<Collection<Integer>>> collections = List.of(
                ArrayList::new, LinkedList::new, ArrayDeque::new, PriorityQueue::new, HashSet::new, TreeSet::new);
        for (Supplier<Collection<Integer>> supplier : collections) {
            String name = supplier.get().getClass().getName();
            all.add(name, name + "@\\d+", probe -> {
                Collection<Integer> collection = supplier.get();
                conflict(probe, () -> collection.add(1), () -> collection.contains(1));
            });
        }
        for (Supplier<Map<Integer, Integer>> supplier :
                List.<Supplier<Map<Integer, Integer>>>of(HashMap::new, LinkedHashMap::new, TreeMap::new)) {
            String name = supplier.get().getClass().getName();
            all.add(name, name + "@\\d+", probe -> {
                Map<Integer, Integer> map = supplier.get();
                conflict(probe, () -> map.put(1, 1), () -> map.get(1));
            });
        }
        all.add("view of a map", "java.util.HashMap@\\d+", probe -> {
            Map<Integer, Integer> map = new HashMap<>();
            conflict(probe, () -> map.put(1, 1), () -> map.keySet().contains(1));
        });
        all.add("iterator", "java.util.ArrayList@\\d+", probe -> {
            List<Integer> list = new ArrayList<>(List.of(1, 2));
            Iterator<Integer> iterator = list.iterator();
            iterator.next();
            conflict(probe, () -> iterator.remove(), () -> list.size());
        });
        all.add("unmodifiable sublist", "java.util.ArrayList@\\d+", probe -> {
            List<Integer> list = new ArrayList<>(List.of(1, 2));
            List<Integer> view = Collections.unmodifiableList(list.subList(0, 1));
            conflict(probe, () -> view.get(0), () -> list.add(3));
        });
        all.add("call that changes nothing", "java.util.HashMap@\\d+", probe -> {
            Map<Integer, Integer> map = new HashMap<>(Map.of(1, 1));
            apart(() -> map.computeIfAbsent(probe.racy ? 2 : 1, key -> key), () -> map.remove(3));
        });
        all.add("map in access order", HERE + "\\$1@\\d+", probe -> {
            Map<Integer, Integer> map = new LinkedHashMap<>(4, 1, probe.racy) {
                @Override
                protected boolean removeEldestEntry(Map.Entry<Integer, Integer> eldest) {
                    return false;
                }
            };
            map.putAll(Map.of(1, 1, 2, 2));
            apart(() -> map.get(1), () -> map.get(2));
        });
    }

    private static void viewsAndSubclasses(Catalogue all) {
        all.add("removal through a view", "java.util.HashMap@\\d+", probe -> {
            Map<Integer, Integer> map = new HashMap<>(Map.of(1, 1));
            apart(() -> map.entrySet().removeIf(entry -> probe.racy), () -> map.get(1));
        });
        all.add("removal through a view of a view", "java.util.TreeMap@\\d+", probe -> {
            TreeMap<Integer, Integer> map = new TreeMap<>(Map.of(1, 1));
            Collection<Integer> keys = map.headMap(2).keySet();
            apart(() -> keys.remove(probe.racy ? 1 : 0), () -> map.get(1));
        });
        all.add("method reference", "java.util.ArrayList@\\d+", probe -> {
            List<Integer> list = new ArrayList<>();
            conflict(probe, () -> List.of(1).forEach(list::add), list::size);
        });
        all.add("subclass of a collection", HERE + "\\$Bag@\\d+", probe -> {
            Bag bag = new Bag();
            conflict(probe, () -> bag.add(1), bag::total);
        });
        all.add("subclass that synchronizes a collection", probe -> {
            List<Integer> list = new ArrayList<>() {
                @Override
                public synchronized boolean add(Integer value) {
                    return super.add(value);
                }

                @Override
                public synchronized boolean isEmpty() {
                    return super.isEmpty();
                }
            };
            Catalogue.poll(probe, () -> list.add(1), () -> !list.isEmpty());
        });
    }

    private static void otherObjects(Catalogue all) {
        all.add("StringBuilder", "java.lang.StringBuilder@\\d+", probe -> {
            StringBuilder text = new StringBuilder();
            conflict(probe, () -> text.append(1L), () -> text.toString());
        });
        all.add("SimpleDateFormat", "java.text.SimpleDateFormat@\\d+", probe -> {
            DateFormat format = new SimpleDateFormat("yyyy");
            format.format(new Date());
            conflict(probe, () -> format.format(new Date()), () -> format.format(new Date()));
        });
        all.add("mock of a format", "java.text.SimpleDateFormat@\\d+", probe -> {
            SimpleDateFormat format = probe.racy ? new SimpleDateFormat() : unconstructed(SimpleDateFormat.class);
            Step step = () -> {
                try {
                    format.applyPattern(null);
                } catch (NullPointerException refused) {
                    // A mock touches nothing either.
                }
            };
            apart(step, step);
        });
        all.add("DecimalFormat", "java.text.DecimalFormat@\\d+", probe -> {
            DecimalFormat format = new DecimalFormat("0.0");
            format.format(1);
            conflict(probe, () -> format.format(1.5), () -> format.parse("2"));
        });
        all.add("Calendar", "java.util.GregorianCalendar@\\d+", probe -> {
            Calendar calendar = new GregorianCalendar();
            conflict(probe, () -> calendar.set(Calendar.YEAR, 2000), () -> calendar.clear());
        });
    }

    static void conflict(Probe probe, Step first, Step second) throws InterruptedException {
        if (probe.racy) {
            apart(first, second);
        } else {
            start(first).join();
            start(second).join();
        }
    }

    /** One after the other in time, with nothing to order them. */
    static void apart(Step first, Step second) throws InterruptedException {
        Gate done = new Gate();
        Catalogue.together(
                () -> {
                    first.run();
                    done.open();
                },
                () -> {
                    done.await();
                    second.run();
                });
    }

    /** As Mockito makes its mocks. */
    private static <T> T unconstructed(Class<T> type) throws ReflectiveOperationException {
        Field field = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
        field.setAccessible(true);
        return type.cast(
                field.getType().getMethod("allocateInstance", Class.class).invoke(field.get(null), type));
    }

    static void use(Object value) {}

    private static class Base {
        int count;
    }

    private static final class Derived extends Base {}

    private static final class Bag extends ArrayList<Integer> {
        private static final long serialVersionUID = 1;

        int total() {
            return size();
        }
    }

    private @interface LazyInit {}

    private static final class Lazy {
        private final String fixed = String.valueOf(1);

        @LazyInit
        private String marked;

        private String unmarked;

        void fill(boolean both) {
            if (both) {
                unmarked = fixed;
            }
            if (marked == null) {
                marked = fixed;
            }
        }
    }
}
