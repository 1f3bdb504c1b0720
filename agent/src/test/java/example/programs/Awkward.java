package example.programs;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** Prints what code that is awkward to instrument does. The agent must change none of it. */
public final class Awkward {
    private static int shutdownState;

    private Awkward next;
    private long wide;

    private Awkward() {}

    public static void main(String[] args) {
        Awkward object = new Awkward();
        int[] array = new int[1];
        Object[] strings = new String[1];
        show(() -> object.next.wide);
        show(() -> object.next.wide = 1);
        show(() -> array[1] = 1);
        show(() -> array[-1]);
        show(() -> strings[0] = 1);
        show(() -> copy(array, 2));
        show(() -> ((Map<String, String>) null).put("a", "b"));
        show(() -> {
            object.wait();
            return "waited without the monitor";
        });
        show(() -> object.new Inner().toString());
        show(() -> object.overflow(new HashMap<>()));
        show(() -> object.overflowInBlock());
        show(Thread::activeCount);
        show(() -> new Namesakes().put(7L) + ((Totals) new Namesakes()).get());
        show(() -> Optional.of("a").map(StringBuilder::new).map(StringBuilder::length));
        show(() -> {
            Supplier<Integer> size = (Supplier<Integer> & Serializable) new ArrayList<>(List.of(1))::size;
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            new ObjectOutputStream(bytes).writeObject(size);
            return ((Supplier<?>) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject())
                    .get();
        });
        show(() -> Broken.value);
        show(() -> Broken.value = 2);
        show(() -> Arrays.stream(Awkward.class.getDeclaredFields())
                .map(field -> field.getName())
                .toList());

        WeakReference<Awkward> weak = touched();
        System.gc();
        System.out.println("collected: " + weak.refersTo(null));
        endWithoutJoining();
    }

    /** The hook runs after the last thread has ended, although nobody joins that thread. */
    private static void endWithoutJoining() {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook sees " + shutdownState)));
        new Thread(() -> shutdownState = 1).start();
    }

    private static WeakReference<Awkward> touched() {
        Awkward object = new Awkward();
        synchronized (object) {
            object.wide++;
        }
        return new WeakReference<>(object);
    }

    private static int[] copy(int[] array, int length) {
        System.arraycopy(array, 0, array, 0, length);
        return array;
    }

    private synchronized long overflow(Map<Long, Long> map) {
        map.put(0L, wide++);
        return overflow(map);
    }

    private long overflowInBlock() {
        synchronized (this) {
            wide++;
            return overflowInBlock();
        }
    }

    private static void show(Callable<Object> action) {
        try {
            System.out.println(action.call());
        } catch (Exception | LinkageError | StackOverflowError e) {
            System.out.println(e);
        }
    }

    /** It writes its outer instance before it calls {@code super()}. */
    private final class Inner {
        @Override
        public String toString() {
            return "inner of " + wide;
        }
    }

    /** Its methods are named as a map's are, and take other arguments. */
    private interface Totals extends Map<String, String> {
        default long put(long amount) {
            return amount;
        }

        default long get() {
            return size();
        }
    }

    private static final class Namesakes extends HashMap<String, String> implements Totals {
        private static final long serialVersionUID = 1;
    }

    private static final class Broken {
        static int value = Integer.parseInt("broken");
    }
}
