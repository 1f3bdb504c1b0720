package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.DoubleBuffer;
import java.nio.LongBuffer;
import java.nio.ShortBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The hooks for the contents of {@code java.nio} buffers. Those of a heap buffer are elements of its array, and those of
 * a direct one are bytes of the buffer that it was cut from, so slices, duplicates and views share their variables. Only
 * traced code calls these hooks, so they may call the buffer.
 */
public final class Buffers {
    /** The index of an operation that starts at the buffer's position. */
    public static final int AT_POSITION = Integer.MIN_VALUE;

    private static final int LONGEST_CHAIN = 8;
    private static final JdkField ADDRESS = new JdkField("java.nio.Buffer", "address");

    /** For each class of buffer, the fields that may lead to the array or buffer that has its memory. */
    private static final ClassCache<JdkField[]> BACKING = new ClassCache<>() {
        @Override
        JdkField[] compute(Class<?> type) {
            return new JdkField[] {new JdkField(type, "hb"), new JdkField(type, "bb"), new JdkField(type, "att")};
        }
    };

    private Buffers() {}

    /** Before a call that reads or writes {@code count} of the buffer's elements. */
    @Hook
    @ForceInline
    public static void bufferContents(Object buffer, int index, int count, boolean write, int site) {
        if (Ring.on) {
            access(buffer, index, count, write, site);
        }
    }

    /** The length of an array or a string, or what remains in a buffer. */
    @Hook
    @ForceInline
    public static int lengthOf(@Nullable Object object) {
        return Ring.on ? length(object) : 0;
    }

    /** The array or the buffer that has this buffer's memory. */
    public static Object memoryOf(Buffer buffer) {
        Object memory = buffer;
        for (int i = 0; i < LONGEST_CHAIN && memory instanceof Buffer; i++) {
            Object backing = backing(memory);
            if (backing == null) {
                break;
            }
            memory = backing;
        }
        return memory;
    }

    @DontInline
    static void access(@Nullable Object object, int index, int count, boolean write, int site) {
        if (!(object instanceof Buffer buffer) || (write && buffer.isReadOnly())) {
            return;
        }
        int first = index == AT_POSITION ? buffer.position() : index;
        if (first < 0 || count <= 0 || count > buffer.limit() - first) {
            return;
        }
        Object memory = memoryOf(buffer);
        long address = ADDRESS.longValue(buffer) + (long) first * widthOf(buffer);
        int bytes = Math.min(count, Kind.LONGEST_TRANSFER) * widthOf(buffer);
        Kind kind = write ? Kind.WRITE_RANGE : Kind.READ_RANGE;
        if (!(memory instanceof Buffer whole)) {
            Offsets.ofArray(kind, memory, address, bytes, site);
        } else if (whole.isDirect()) {
            long offset = address - ADDRESS.longValue(whole);
            if (offset >= 0 && offset + bytes <= Integer.MAX_VALUE) {
                Events.range(kind, whole, (int) offset, Math.min(bytes, Kind.LONGEST_TRANSFER), site);
            }
        }
    }

    @DontInline
    private static int length(@Nullable Object object) {
        if (object instanceof Buffer buffer) {
            return buffer.remaining();
        } else if (object instanceof String text) {
            return text.length();
        }
        return object != null && object.getClass().isArray() ? Array.getLength(object) : 0;
    }

    private static @Nullable Object backing(Object buffer) {
        for (JdkField field : BACKING.get(buffer.getClass())) {
            Object value = field.reference(buffer);
            if (value instanceof Buffer || (value != null && value.getClass().isArray())) {
                return value;
            }
        }
        return null;
    }

    private static int widthOf(Buffer buffer) {
        if (buffer instanceof ByteBuffer) {
            return Byte.BYTES;
        } else if (buffer instanceof CharBuffer || buffer instanceof ShortBuffer) {
            return Short.BYTES;
        }
        return buffer instanceof LongBuffer || buffer instanceof DoubleBuffer ? Long.BYTES : Integer.BYTES;
    }
}
