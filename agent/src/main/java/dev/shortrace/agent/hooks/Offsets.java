package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * The hooks for plain accesses through a {@code VarHandle} or {@code Unsafe}, which name their variable by an offset. All
 * of them come before the access: a handle's read of a field also counts as an acquire, which would hide its own race.
 */
public final class Offsets {
    private static final JdkField LAZY_TARGET = new JdkField("java.lang.invoke.LazyInitializingVarHandle", "target");
    private static final JdkField LAZY_DONE = new JdkField("java.lang.invoke.LazyInitializingVarHandle", "initialized");

    private static final long FIRST_REFERENCE = JvmLayout.arrayBase("OBJECT");
    private static final long FIRST_BYTE = JvmLayout.arrayBase("BYTE");
    private static final long FIRST_SHORT = JvmLayout.arrayBase("SHORT");
    private static final long FIRST_INT = JvmLayout.arrayBase("INT");
    private static final long FIRST_LONG = JvmLayout.arrayBase("LONG");
    private static final int REFERENCE_BYTES = JvmLayout.referenceBytes();

    private static final ClassCache<HandleType> HANDLES = new ClassCache<>() {
        @Override
        HandleType compute(Class<?> type) {
            return new HandleType(type);
        }
    };

    /** How the handles of one class find their variable. */
    private static final class HandleType {
        final JdkField fieldOffset;
        final JdkField staticBase;
        final boolean ofElements;

        /** The bytes of a value, if the handle is a view of an array or a buffer of bytes, and otherwise 0. */
        final int viewBytes;

        HandleType(Class<?> type) {
            String name = type.getName();
            fieldOffset = new JdkField(type, "fieldOffset");
            staticBase = new JdkField(type, "base");
            ofElements = name.endsWith("$Array");
            if (!name.contains("VarHandleByteArrayAs")) {
                viewBytes = 0;
            } else if (name.contains("AsLongs") || name.contains("AsDoubles")) {
                viewBytes = Long.BYTES;
            } else {
                viewBytes = name.contains("AsInts") || name.contains("AsFloats") ? Integer.BYTES : Short.BYTES;
            }
        }
    }

    private Offsets() {}

    /** Takes the call's first two arguments, as far as it has an object and an {@code int} there. */
    @Hook
    @ForceInline
    public static void throughHandle(Object handle, @Nullable Object target, int index, boolean write, int site) {
        if (Ring.on) {
            ofHandle(handle, target, index, write, site);
        }
    }

    @Hook
    @ForceInline
    public static void throughUnsafe(@Nullable Object base, long offset, int bytes, boolean write, int site) {
        if (Ring.on) {
            ofOffset(base, offset, bytes, write, site);
        }
    }

    /** Records the elements that these bytes of the array belong to. */
    static void ofArray(Kind kind, Object array, long offset, int bytes, int site) {
        int width = Integer.BYTES;
        long base = FIRST_INT;
        if (array instanceof byte[] || array instanceof boolean[]) {
            width = Byte.BYTES;
            base = FIRST_BYTE;
        } else if (array instanceof Object[]) {
            width = REFERENCE_BYTES;
            base = FIRST_REFERENCE;
        } else if (array instanceof char[] || array instanceof short[]) {
            width = Short.BYTES;
            base = FIRST_SHORT;
        } else if (array instanceof long[] || array instanceof double[]) {
            width = Long.BYTES;
            base = FIRST_LONG;
        }
        // An access to a part of an element shares nothing with an access to the element's other bytes.
        if (offset >= base && bytes >= width && (offset - base) % width == 0) {
            elements(kind, array, (offset - base) / width, Math.min(bytes / width, Kind.LONGEST_TRANSFER), site);
        }
    }

    @DontInline
    private static void ofHandle(@Nullable Object outer, @Nullable Object target, int index, boolean write, int site) {
        Object handle = LAZY_DONE.isSet(outer) ? LAZY_TARGET.reference(outer) : outer;
        if (handle == null) {
            return;
        }
        HandleType type = HANDLES.get(handle.getClass());
        Kind kind = write ? Kind.WRITE_RANGE : Kind.READ_RANGE;
        if (type.fieldOffset.isIn(handle)) {
            Object base = type.staticBase.isIn(handle) ? type.staticBase.reference(handle) : target;
            ofOffset(base, type.fieldOffset.longValue(handle), 0, write, site);
        } else if (target != null && target.getClass().isArray()) {
            elements(kind, target, index, type.ofElements ? 1 : type.viewBytes, site);
        } else {
            Buffers.access(target, index, type.viewBytes, write, site);
        }
    }

    /** Pass 0 bytes for a reference. */
    @DontInline
    private static void ofOffset(@Nullable Object base, long offset, int bytes, boolean write, int site) {
        if (base != null && base.getClass().isArray()) {
            Kind kind = write ? Kind.WRITE_RANGE : Kind.READ_RANGE;
            ofArray(kind, base, offset, bytes == 0 ? REFERENCE_BYTES : bytes, site);
        } else if (base != null && !Sampling.skipsAccess(site, Sampling.NO_FIELD)) {
            Events.add(write ? Kind.WRITE_AT_OFFSET : Kind.READ_AT_OFFSET, base, site, offset);
        }
    }

    private static void elements(Kind kind, Object array, long from, int length, int site) {
        if (from >= 0 && from + length <= Array.getLength(array)) {
            Events.range(kind, array, (int) from, length, site);
        }
    }
}
