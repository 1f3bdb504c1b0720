package example.constructs;

import static example.constructs.DataConstructs.apart;
import static example.constructs.DataConstructs.conflict;
import static example.constructs.DataConstructs.use;

import example.constructs.Catalogue.Step;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;

/** Buffers, and plain accesses through handles and {@code Unsafe}. */
final class MemoryConstructs {
    private static final String HERE = "example\\.constructs\\.MemoryConstructs";
    private static final String BYTE = "byte\\[]@\\d+\\[\\d+]";
    private static long total;

    private int first;
    private int second;
    private volatile int ordered;

    private MemoryConstructs() {}

    static void addTo(Catalogue all) {
        buffers(all);
        handles(all);
    }

    private static void buffers(Catalogue all) {
        all.add("position of a buffer", "java.nio.ByteBuffer@\\d+", probe -> {
            ByteBuffer buffer = ByteBuffer.allocate(8);
            apart(buffer::getInt, probe.racy ? buffer::getInt : () -> buffer.getInt(0));
        });
        all.add("duplicate of a buffer", "java.nio.CharBuffer@\\d+", probe -> {
            CharBuffer buffer = CharBuffer.wrap("ab");
            Step step = () -> StandardCharsets.UTF_8.encode(probe.racy ? buffer : buffer.duplicate());
            apart(() -> buffer.duplicate().get(), step);
        });
        all.add("parts of a buffer", BYTE, probe -> {
            ByteBuffer buffer = ByteBuffer.allocate(16);
            apart(() -> buffer.putLong(0, 1), () -> buffer.putInt(probe.racy ? 7 : 8, 2));
        });
        all.add("view of a buffer and its array", "byte\\[]@\\d+\\[11]", probe -> {
            byte[] array = new byte[16];
            IntBuffer view = ByteBuffer.wrap(array).slice(4, 8).asIntBuffer();
            apart(() -> view.put(1, 1), () -> use(array[probe.racy ? 11 : 12]));
        });
        all.add("slices of a direct buffer", "java.nio.ByteBuffer@\\d+\\[4]", probe -> {
            ByteBuffer buffer = ByteBuffer.allocateDirect(16);
            ByteBuffer one = buffer.slice(0, 5);
            ByteBuffer other = buffer.slice(probe.racy ? 4 : 5, 4);
            apart(() -> one.put(new byte[5]), () -> other.get(new byte[8], 2, 4));
        });
        all.add("empty buffer", "java.nio.ByteBuffer@\\d+", probe -> {
            ByteBuffer buffer = ByteBuffer.allocate(probe.racy ? 1 : 0);
            apart(buffer::clear, buffer::flip);
        });
    }

    private static void handles(Catalogue all) {
        all.add("plain write through a handle", HERE + "\\.first@\\d+", probe -> {
            MemoryConstructs object = new MemoryConstructs();
            VarHandle handle = handle(probe.racy ? "first" : "second");
            apart(() -> handle.set(object, 1), () -> object.first = object.ordered);
        });
        all.add("plain write and read through a handle", HERE + "\\.second@\\d+", probe -> {
            MemoryConstructs object = new MemoryConstructs();
            VarHandle handle = handle(probe.racy ? "second" : "ordered");
            apart(() -> handle.set(object, 1), () -> use((int) handle.get(object)));
        });
        all.add("plain handle of a static field", HERE + "\\.total", probe -> {
            VarHandle handle = MethodHandles.lookup().findStaticVarHandle(MemoryConstructs.class, "total", long.class);
            conflict(probe, () -> total = 1, () -> use((long) handle.get()));
        });
        all.add("plain handle of an array", "java.lang.String\\[]@\\d+\\[1]", probe -> {
            String[] array = new String[2];
            VarHandle handle = MethodHandles.arrayElementVarHandle(String[].class);
            apart(() -> handle.set(array, 1, "a"), () -> use(array[probe.racy ? 1 : 0]));
        });
        all.add("plain view of bytes", "byte\\[]@\\d+\\[5]", probe -> {
            byte[] array = new byte[8];
            VarHandle handle = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
            apart(() -> handle.set(array, 2, 1), () -> use(array[probe.racy ? 5 : 6]));
        });
    }

    private static VarHandle handle(String field) throws ReflectiveOperationException {
        return MethodHandles.lookup().findVarHandle(MemoryConstructs.class, field, int.class);
    }
}
