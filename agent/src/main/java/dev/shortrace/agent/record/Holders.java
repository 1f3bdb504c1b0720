package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.Buffers;
import dev.shortrace.agent.hooks.JdkField;
import dev.shortrace.agent.instrument.Sites;
import java.nio.Buffer;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Names objects by the field that holds them. An object keeps the first field in which it is seen. */
final class Holders {
    private static final String LOCKS = "java.util.concurrent.locks.";

    /** The trace knows these locks by their synchronizers. */
    private static final List<JdkField> SYNCHRONIZERS = List.of(
            new JdkField(LOCKS + "ReentrantLock", "sync"),
            new JdkField(LOCKS + "ReentrantReadWriteLock", "sync"),
            new JdkField(LOCKS + "ReentrantReadWriteLock$ReadLock", "sync"),
            new JdkField(LOCKS + "ReentrantReadWriteLock$WriteLock", "sync"));

    private final Shadows shadows;
    private final Receiver receiver;

    Holders(Sites sites, Types types, Shadows shadows) {
        this.shadows = shadows;
        receiver = new Receiver(sites, types, shadows);
    }

    void note(ThreadState thread, Object value, int hash, int field, boolean isLock) {
        if (value.getClass().isArray() || value instanceof Iterator) {
            name(thread, shadows.of(value, hash), field);
            return;
        }
        Object variable = receiver.resolve(value, Sites.NONE);
        if (variable != null) {
            name(thread, receiver.shadowOf(variable, System.identityHashCode(variable)), field);
        }
        if (value instanceof Buffer buffer) {
            name(thread, Buffers.memoryOf(buffer), field);
        }
        if (isLock || receiver.locked) {
            name(thread, value, field);
            for (JdkField synchronizer : SYNCHRONIZERS) {
                name(thread, synchronizer.reference(value), field);
            }
        }
    }

    private void name(ThreadState thread, @Nullable Object object, int field) {
        if (object != null && !(object instanceof Class)) {
            name(thread, shadows.of(object), field);
        }
    }

    private static void name(ThreadState thread, Shadow shadow, int field) {
        if (shadow.holder == Sites.NONE) {
            shadow.holder = field;
            shadow.heldBy = (int) thread.serial;
        }
    }
}
