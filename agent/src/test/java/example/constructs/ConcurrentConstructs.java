package example.constructs;

import static example.constructs.Catalogue.handOver;
import static example.constructs.Catalogue.poll;

import example.untraced.Gate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Vector;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Exchanger;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.function.Supplier;

/** Concurrent and synchronised collections, and synchronizers. */
final class ConcurrentConstructs {
    private static final List<Supplier<BlockingQueue<String>>> QUEUES = List.of(
            () -> new ArrayBlockingQueue<>(1),
            LinkedBlockingQueue::new,
            LinkedBlockingDeque::new,
            PriorityBlockingQueue::new,
            LinkedTransferQueue::new,
            SynchronousQueue::new);
    private static final List<Supplier<Collection<String>>> COLLECTIONS = List.of(
            ConcurrentLinkedQueue::new,
            ConcurrentLinkedDeque::new,
            ConcurrentSkipListSet::new,
            CopyOnWriteArrayList::new,
            Vector::new,
            () -> Collections.synchronizedList(new ArrayList<>()));
    private static final List<Supplier<Map<String, String>>> MAPS = List.of(
            ConcurrentHashMap::new,
            ConcurrentSkipListMap::new,
            Hashtable::new,
            () -> Collections.synchronizedMap(new HashMap<>()));

    private ConcurrentConstructs() {}

    static void addTo(Catalogue all) {
        for (Supplier<BlockingQueue<String>> supplier : QUEUES) {
            all.add(nameOf(supplier), probe -> {
                BlockingQueue<String> queue = supplier.get();
                handOver(probe, () -> queue.put("a"), queue::take);
            });
        }
        for (Supplier<Collection<String>> supplier : COLLECTIONS) {
            all.add(nameOf(supplier), probe -> {
                Collection<String> collection = supplier.get();
                poll(probe, () -> collection.add("a"), () -> collection.contains("a"));
            });
        }
        for (Supplier<Map<String, String>> supplier : MAPS) {
            all.add(nameOf(supplier), probe -> {
                Map<String, String> map = supplier.get();
                map.put("k", "a");
                poll(probe, () -> map.put("k", "b"), () -> map.get("k").equals("b"));
            });
        }
        synchronizers(all);
    }

    private static void synchronizers(Catalogue all) {
        all.add("CountDownLatch", probe -> {
            CountDownLatch latch = new CountDownLatch(1);
            handOver(probe, latch::countDown, latch::await);
        });
        all.add("CyclicBarrier", probe -> {
            CyclicBarrier barrier = new CyclicBarrier(2);
            handOver(probe, barrier::await, barrier::await);
        });
        all.add("Semaphore", probe -> {
            Semaphore semaphore = new Semaphore(0);
            handOver(probe, semaphore::release, semaphore::acquire);
        });
        all.add("Phaser", probe -> {
            Phaser phaser = new Phaser(2);
            handOver(probe, phaser::arrive, phaser::arriveAndAwaitAdvance);
        });
        all.add("Exchanger", probe -> {
            Exchanger<String> exchanger = new Exchanger<>();
            handOver(probe, () -> exchanger.exchange("a"), () -> exchanger.exchange("b"));
        });
        all.add("ClassValue", probe -> {
            ClassValue<Probe> values = new ClassValue<>() {
                @Override
                protected Probe computeValue(Class<?> type) {
                    probe.before();
                    return probe;
                }
            };
            Gate computed = new Gate();
            Catalogue.together(
                    () -> {
                        values.get(Probe.class);
                        computed.open();
                        probe.after();
                    },
                    () -> {
                        computed.await();
                        values.get(Probe.class).read();
                    });
        });
    }

    private static String nameOf(Supplier<?> supplier) {
        return supplier.get().getClass().getSimpleName();
    }
}
