package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.ForceInline;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/** The hooks of traced code. A write is recorded before it happens and a read after, so a read follows its write. */
public final class Data {
    private static final int NOT_RECORDED = -1;

    private Data() {}

    /** Takes the field's number in the high half of {@code fieldAndSite}, as the next three do. */
    @ForceInline
    public static void read(Object target, long fieldAndSite) {
        if (Ring.on) {
            Repeats.read(target, (int) (fieldAndSite >>> 32), (int) fieldAndSite);
        }
    }

    @ForceInline
    public static void write(Object target, long fieldAndSite) {
        if (Ring.on) {
            Repeats.write(target, (int) (fieldAndSite >>> 32), (int) fieldAndSite);
        }
    }

    @ForceInline
    public static void readStatic(Object type, long fieldAndSite) {
        if (Ring.on) {
            Ring.add(Kind.READ, type, (int) fieldAndSite, fieldAndSite >>> 32);
        }
    }

    @ForceInline
    public static void writeStatic(Object type, long fieldAndSite) {
        if (Ring.on) {
            Ring.add(Kind.WRITE, type, (int) fieldAndSite, fieldAndSite >>> 32);
        }
    }

    @ForceInline
    public static void readElement(Object array, int index, int site) {
        if (Ring.on) {
            Ring.add(Kind.READ_ELEMENT, array, site, index);
        }
    }

    @ForceInline
    public static void writeElement(Object array, int index, int site) {
        if (Ring.on) {
            Ring.add(Kind.WRITE_ELEMENT, array, site, index);
        }
    }

    /** A value of the wrong type is about to be refused, and so is no write. */
    @ForceInline
    public static void writeReference(@Nullable Object value, @Nullable Object array, int index, int site) {
        if (Ring.on
                && array != null
                && (value == null || array.getClass().getComponentType().isInstance(value))) {
            Ring.add(Kind.WRITE_ELEMENT, array, site, index);
        }
    }

    /** Before {@code System.arraycopy}. */
    @ForceInline
    public static void copy(Object source, int from, Object target, int to, int length, int site) {
        if (Ring.on && length > 0 && holds(source, from, length) && holds(target, to, length)) {
            Ring.add(Kind.READ_RANGE, source, site, (long) from << 32 | length);
            Ring.add(Kind.WRITE_RANGE, target, site, (long) to << 32 | length);
        }
    }

    @ForceInline
    public static void call(Object receiver, int site) {
        if (Ring.on) {
            Ring.add(Kind.CALL, receiver, site, 0);
        }
    }

    /** Before a call that may change a collection. The result goes to {@link #afterChange}. */
    @ForceInline
    public static int beforeChange(Object receiver, int site) {
        if (Ring.on) {
            Ring.add(Kind.CALL, receiver, site, 0);
            return Stamps.of(receiver);
        }
        return NOT_RECORDED;
    }

    @ForceInline
    public static void afterChange(Object receiver, int stamp, int site) {
        if (stamp != NOT_RECORDED) {
            Ring.add(Kind.RETURN, receiver, site, Stamps.of(receiver) == stamp ? 0 : 1);
        }
    }

    /** Before code whose accesses are not recorded. */
    @ForceInline
    public static void untraced() {
        if (Ring.on) {
            Threads.reportUntraced();
        }
    }

    @ForceInline
    public static void initialising(int type) {
        if (Ring.on) {
            Ring.add(Kind.INITIALISING, null, 0, type);
        }
    }

    @ForceInline
    public static void initialised(int type) {
        if (Ring.on) {
            Threads.reportInitialised(type);
        }
    }

    /** After the JVM has made sure that a traced class is initialised. */
    @ForceInline
    public static void use(int type) {
        if (Ring.on) {
            Threads.reportUse(type);
        }
    }

    /** After {@code Class.forName}. */
    @ForceInline
    public static void useByName(Class<?> type) {
        if (Ring.on) {
            Threads.reportUse(type.getName().hashCode());
        }
    }

    public static void optimistic() {
        Threads.markOptimist();
        if (Ring.on) {
            Ring.add(Kind.OPTIMISTIC, null, 0, 1);
        }
    }

    @ForceInline
    public static void validated() {
        if (Ring.on) {
            Ring.add(Kind.OPTIMISTIC, null, 0, 0);
        }
    }

    private static boolean holds(@Nullable Object array, int from, int length) {
        return array != null && array.getClass().isArray() && from >= 0 && length <= Array.getLength(array) - from;
    }
}
