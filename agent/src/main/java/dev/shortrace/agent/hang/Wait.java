package dev.shortrace.agent.hang;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The waiter cannot go on before the holder has given up the lock, however long that takes.
 *
 * @param node the waiter's node in the queue of a {@link QueuedLock}
 */
record Wait(
        ThreadSample waiter,
        LockId lock,
        ThreadSample holder,
        Mode mode,
        @Nullable Object node) {
    enum Mode {
        EXCLUSIVE,
        WANTS_READ_LOCK,
        HELD_BY_READER
    }

    Wait(ThreadSample waiter, LockId lock, ThreadSample holder) {
        this(waiter, lock, holder, Mode.EXCLUSIVE, null);
    }

    boolean isUnchangedIn(Wait later) {
        return waiter.isUnchangedIn(later.waiter)
                && lock.equals(later.lock)
                && holder.id() == later.holder.id()
                && mode == later.mode
                && Objects.equals(node, later.node);
    }
}
