package example.constructs;

import static example.constructs.Catalogue.poll;

import example.untraced.Gate;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicStampedReference;
import java.util.concurrent.atomic.LongAdder;

/** Atomics, field updaters and handles. Several mix a handle with a plain access to the same volatile field. */
final class AtomicConstructs {
    private static volatile Object shared;

    private volatile int state;
    private int plain;

    private AtomicConstructs() {}

    static void addTo(Catalogue all) {
        atomics(all);
        handles(all);
    }

    private static void atomics(Catalogue all) {
        all.add("AtomicInteger", probe -> {
            AtomicInteger atomic = new AtomicInteger();
            poll(probe, atomic::incrementAndGet, () -> atomic.get() == 1);
        });
        all.add("AtomicBoolean", probe -> {
            AtomicBoolean atomic = new AtomicBoolean();
            poll(probe, () -> atomic.set(true), () -> atomic.compareAndSet(true, false));
        });
        all.add("compare-and-set that fails", probe -> {
            AtomicInteger atomic = new AtomicInteger();
            attempt(() -> atomic.compareAndSet(probe.racy ? 5 : 0, 1), atomic::get);
        });
        all.add("compare-and-exchange of a long that fails", probe -> {
            AtomicLong atomic = new AtomicLong();
            attempt(() -> atomic.compareAndExchange(probe.racy ? 5 : 0, 1), atomic::get);
        });
        all.add("compare-and-exchange of a reference that fails", probe -> {
            AtomicReference<String> atomic = new AtomicReference<>();
            attempt(() -> atomic.compareAndExchange(probe.racy ? "b" : null, "a"), atomic::get);
        });
        all.add("AtomicReference", probe -> {
            AtomicReference<String> atomic = new AtomicReference<>();
            poll(probe, () -> atomic.lazySet("a"), () -> atomic.get() != null);
        });
        all.add("AtomicLongArray", probe -> {
            AtomicLongArray atomic = new AtomicLongArray(4);
            poll(probe, () -> atomic.addAndGet(2, 1), () -> atomic.get(2) == 1);
        });
        all.add("AtomicStampedReference", probe -> {
            AtomicStampedReference<String> atomic = new AtomicStampedReference<>("a", 0);
            poll(probe, () -> atomic.attemptStamp("a", 1), () -> atomic.getStamp() == 1);
        });
        all.add("LongAdder", probe -> {
            LongAdder adder = new LongAdder();
            poll(probe, adder::increment, () -> adder.sum() == 1);
        });
        all.add("field updater", probe -> {
            AtomicConstructs object = new AtomicConstructs();
            AtomicIntegerFieldUpdater<AtomicConstructs> updater =
                    AtomicIntegerFieldUpdater.newUpdater(AtomicConstructs.class, "state");
            poll(probe, () -> updater.compareAndSet(object, 0, 1), () -> object.state == 1);
        });
    }

    private static void handles(Catalogue all) {
        all.add("VarHandle of a volatile field", probe -> {
            AtomicConstructs object = new AtomicConstructs();
            VarHandle state = handle("state");
            poll(probe, () -> object.state = 1, () -> (int) state.getAcquire(object) == 1);
        });
        all.add("VarHandle of a plain field", probe -> {
            AtomicConstructs object = new AtomicConstructs();
            VarHandle plain = handle("plain");
            poll(probe, () -> plain.setRelease(object, 1), () -> (int) plain.getAcquire(object) == 1);
        });
        all.add("VarHandle of a static field", probe -> {
            VarHandle handle =
                    MethodHandles.lookup().findStaticVarHandle(AtomicConstructs.class, "shared", Object.class);
            poll(probe, () -> handle.setVolatile(probe), () -> shared == probe);
        });
        all.add("VarHandle of an array", probe -> {
            String[] array = new String[2];
            VarHandle handle = MethodHandles.arrayElementVarHandle(String[].class);
            poll(probe, () -> handle.setRelease(array, 1, "a"), () -> handle.getAcquire(array, 1) != null);
        });
        all.add("VarHandle of native memory", probe -> {
            ByteBuffer buffer = ByteBuffer.allocateDirect(16);
            VarHandle handle = MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());
            poll(probe, () -> handle.setVolatile(buffer, 8, 1), () -> (int) handle.getVolatile(buffer, 8) == 1);
        });
        all.add("fences", probe -> {
            ByteBuffer flag = ByteBuffer.allocate(1);
            Catalogue.Step release = () -> {
                VarHandle.releaseFence();
                flag.put(0, (byte) 1);
            };
            Gate acquired = new Gate();
            Catalogue.handOver(
                    probe,
                    () -> {
                        release.run();
                        acquired.await();
                    },
                    () -> {
                        Catalogue.until(() -> flag.get(0) == 1);
                        VarHandle.acquireFence();
                        acquired.open();
                    });
        });
        all.add("much reflection on a static volatile field", probe -> {
            shared = null;
            Field field = AtomicConstructs.class.getDeclaredField("shared");
            for (int i = 0; i < 300; i++) {
                field.get(null);
            }
            poll(probe, () -> shared = probe, () -> field.get(null) != null);
        });
        all.add("reflection on a volatile field", probe -> {
            AtomicConstructs object = new AtomicConstructs();
            Field field = AtomicConstructs.class.getDeclaredField("state");
            field.getInt(object);
            poll(probe, () -> field.setInt(object, 1), () -> object.state == 1);
        });
    }

    private static void attempt(Catalogue.Step release, Catalogue.Step acquire) throws InterruptedException {
        Probe early = new Probe(false);
        DataConstructs.apart(
                () -> {
                    early.before();
                    release.run();
                },
                () -> {
                    acquire.run();
                    early.read();
                });
    }

    private static VarHandle handle(String field) throws ReflectiveOperationException {
        return MethodHandles.lookup().findVarHandle(AtomicConstructs.class, field, int.class);
    }
}
