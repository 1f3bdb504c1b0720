package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * The hooks of traced code. A write is recorded before it happens and a read after, so a read follows its write. What is
 * inlined into the program is one test and one call, since larger methods are compiled later and inlined less.
 */
public final class Data {
    private Data() {}

    /** Takes the field's number in the high half of {@code fieldAndSite}, as the next three do. */
    @Hook
    @ForceInline
    public static void read(Object target, long fieldAndSite) {
        if (Ring.on) {
            Events.read(Kind.READ, target, (int) (fieldAndSite >>> 32), (int) fieldAndSite);
        }
    }

    @Hook
    @ForceInline
    public static void write(Object target, long fieldAndSite) {
        if (Ring.on) {
            Events.write(Kind.WRITE, target, (int) (fieldAndSite >>> 32), (int) fieldAndSite);
        }
    }

    @Hook
    @ForceInline
    public static void readStatic(Object type, long fieldAndSite) {
        if (Ring.on) {
            Events.read(Kind.READ_STATIC, type, (int) (fieldAndSite >>> 32), (int) fieldAndSite);
        }
    }

    @Hook
    @ForceInline
    public static void writeStatic(Object type, long fieldAndSite) {
        if (Ring.on) {
            Events.write(Kind.WRITE_STATIC, type, (int) (fieldAndSite >>> 32), (int) fieldAndSite);
        }
    }

    @Hook
    @ForceInline
    public static void readElement(Object array, int index, int site) {
        if (Ring.on) {
            Events.read(Kind.READ_ELEMENT, array, index, site);
        }
    }

    @Hook
    @ForceInline
    public static void writeElement(@Nullable Object array, int index, int site) {
        if (Ring.on) {
            store(null, array, index, site);
        }
    }

    @Hook
    @ForceInline
    public static void writeReference(@Nullable Object value, @Nullable Object array, int index, int site) {
        if (Ring.on) {
            store(value, array, index, site);
        }
    }

    /** Before {@code System.arraycopy}. */
    @Hook
    @ForceInline
    public static void copy(Object source, int from, Object target, int to, int length, int site) {
        if (Ring.on) {
            storeAll(source, from, target, to, length, site);
        }
    }

    @Hook
    @ForceInline
    public static void initialising(int type) {
        if (Ring.on) {
            Events.add(Kind.INITIALISING, null, 0, type);
        }
    }

    @Hook
    @ForceInline
    public static void initialised(int type) {
        if (Ring.on) {
            Threads.reportInitialised(type);
        }
    }

    /** After the JVM has made sure that a traced class is initialised. */
    @Hook
    @ForceInline
    public static void use(int type) {
        if (Ring.on) {
            Threads.reportUse(type);
        }
    }

    /** After {@code Class.forName}. */
    @Hook
    @ForceInline
    public static void useByName(Class<?> type) {
        if (Ring.on) {
            Threads.reportUse(type.getName().hashCode());
        }
    }

    @Hook
    public static void optimistic() {
        OptimisticReaders.markOpenRead();
        if (Ring.on) {
            Events.add(Kind.OPTIMISTIC, null, 0, 0);
        }
    }

    @Hook
    @ForceInline
    public static void validated() {
        if (Ring.on) {
            Events.add(Kind.VALIDATED, null, 0, 0);
        }
    }

    /** Around a method that both starts and validates an optimistic read, in place of the two hooks above. */
    @Hook
    public static void enterOptimisticMethod() {
        OptimisticReaders.count(1);
    }

    @Hook
    public static void exitOptimisticMethod() {
        OptimisticReaders.count(-1);
    }

    /** A store that is about to be refused is no write. */
    @DontInline
    private static void store(@Nullable Object value, @Nullable Object array, int index, int site) {
        if (array != null
                && !Sampling.skipsAccess(site, Sampling.NO_FIELD)
                && holds(array, index, 1)
                && (value == null || array.getClass().getComponentType().isInstance(value))) {
            Events.recordWrite(Kind.WRITE_ELEMENT, array, index, site);
        }
    }

    @DontInline
    private static void storeAll(Object source, int from, Object target, int to, int length, int site) {
        if (length > 0 && holds(source, from, length) && holds(target, to, length)) {
            Events.copy(source, from, target, to, length, site);
        }
    }

    private static boolean holds(@Nullable Object array, int from, int length) {
        return array != null && array.getClass().isArray() && from >= 0 && length <= Array.getLength(array) - from;
    }
}
