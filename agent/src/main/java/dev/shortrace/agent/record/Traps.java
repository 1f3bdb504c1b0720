package dev.shortrace.agent.record;

import dev.shortrace.agent.confirm.Confirmation;
import dev.shortrace.agent.hooks.Kind;
import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Proves races by the holds. A thread that is held has written a variable and has released nothing since. An access of
 * another thread that comes meanwhile is therefore not ordered after the write. It is not ordered before it either, since
 * its own thread has released nothing between that access and its event. This holds whatever synchronisation goes unseen.
 */
final class Traps {
    /** A thread that makes more accesses on other lines has left the suspected one. */
    private static final int MOST_IN_CALLBACKS = 256;

    private final Confirmation confirmation;
    private final Sites sites;

    /** The writes whose threads are held now. */
    private final List<Access> set = new ArrayList<>();

    /**
     * One access with its thread's whole stack if that is known, and otherwise with the stack that the ring gave.
     *
     * @param key as {@link Operands#of} takes it
     */
    record Access(
            ThreadState thread,
            int action,
            Shadow shadow,
            Operands.Sort sort,
            long key,
            int site,
            @Nullable Object stack) {
        /** Whether its variable is one of the summaries of {@link Values}. */
        boolean isOfAllValues() {
            return sort == Operands.Sort.ELEMENT && key <= Values.FIRST_SUMMARY;
        }
    }

    Traps(Confirmation confirmation, Sites sites) {
        this.confirmation = confirmation;
        this.sites = sites;
    }

    void clear() {
        set.clear();
    }

    /** Takes an event of the hooks for holds. */
    void accept(Kind kind, ThreadState thread, @Nullable Object target, int site) {
        resume(thread);
        if (kind == Kind.ARRIVE && target instanceof Throwable stack) {
            arrive(thread, site, stack);
        } else if (kind == Kind.HOLD) {
            hold(thread, site);
        }
    }

    private void arrive(ThreadState thread, int site, Throwable stack) {
        thread.arrivedAt = site;
        thread.arrival = stack;
        thread.accessesSinceArrival = 0;
        thread.suspectedWrite = null;
    }

    private void hold(ThreadState thread, int site) {
        Access write = thread.arrivedAt == site ? thread.suspectedWrite : null;
        if (confirmation.check(site, write == null ? null : variable(write)) && write != null) {
            set.add(write);
        }
        thread.leaveSuspectedLine();
    }

    private void resume(ThreadState thread) {
        set.removeIf(write -> write.thread().equals(thread));
    }

    /** Before an access goes into the trace. If it meets a held write, the proof goes first. */
    void access(
            TraceBuilder trace, ThreadState thread, int action, Shadow shadow, Operands.Sort sort, long key, int site) {
        Throwable stack = isOnSuspectedLine(thread, site) ? thread.arrival : null;
        if (stack == null && thread.arrival != null && ++thread.accessesSinceArrival > MOST_IN_CALLBACKS) {
            thread.leaveSuspectedLine();
        }
        if (stack == null && set.isEmpty()) {
            return;
        }
        Access access = new Access(thread, action, shadow, sort, key, site, stack == null ? trace.stack() : stack);
        for (Access write : set) {
            if (conflict(write, access) && confirmation.prove(write.site(), site, variable(write))) {
                trace.observedRace(write, access);
            }
        }
        // A synchronized wrapper lets go of its lock before the hold.
        if (stack != null && Actions.op(action) == Op.WRITE && !thread.inWrapper && !access.isOfAllValues()) {
            thread.suspectedWrite = access;
        }
    }

    private static boolean conflict(Access write, Access other) {
        boolean readsAll = other.isOfAllValues() && Actions.op(other.action()) == Op.READ;
        return write.shadow().equals(other.shadow())
                && !write.thread().equals(other.thread())
                && write.sort() == other.sort()
                && (write.key() == other.key() || readsAll);
    }

    private boolean isOnSuspectedLine(ThreadState thread, int site) {
        if (thread.arrival == null) {
            return false;
        }
        Site suspected = sites.get(thread.arrivedAt);
        Site actual = sites.get(site);
        return suspected.line() == actual.line()
                && suspected.method().equals(actual.method())
                && suspected.type().equals(actual.type());
    }

    private String variable(Access access) {
        if (access.sort() == Operands.Sort.FIELD) {
            Site field = sites.get((int) access.key());
            return field.owner().replace('/', '.') + "." + field.member();
        }
        return new String(access.shadow().type.label, StandardCharsets.UTF_8);
    }
}
