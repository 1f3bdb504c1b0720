package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.Kind;
import dev.shortrace.agent.hooks.OwnSync;
import dev.shortrace.agent.instrument.LoadedClasses;
import dev.shortrace.events.Actions;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Makes the <em>own trace</em>, in which the detector looks for suspects. It has the accesses of own code, the starts and
 * joins of threads, and a model of the application's own synchronisation. All that the other hooks see is incidental.
 */
final class OwnTrace {
    final OwnSections sections;

    private final Shadows shadows;
    private final Signals signals;
    private final OwnOrder order;
    private final ForeignCalls calls;
    private final Parties parties;
    private volatile boolean sharedData;

    OwnTrace(TraceBuilder trace, Shadows shadows, Types types, LoadedClasses classes) {
        this.shadows = shadows;
        signals = Signals.own(trace, shadows);
        order = new OwnOrder(signals);
        parties = new Parties(types, classes);
        calls = new ForeignCalls(order, signals, shadows, types, parties);
        sections = new OwnSections(trace, signals);
    }

    /** Whether a second thread has ever accessed an object. Any thread. */
    boolean sharedData() {
        return sharedData;
    }

    void clear() {
        signals.clear();
    }

    /** Takes an event of the {@link OwnSync} hooks. */
    void accept(Kind kind, ThreadState thread, @Nullable Object target, int site, long argument) {
        signals.beforeEvent(thread);
        switch (kind) {
            case OWN_AFTER_ALL -> signals.afterAll(thread);
            case CALL_OUT -> calls.callOut(thread, target, site, (int) argument, (int) (argument >>> 32));
            case CALL_RETURNED -> calls.returned(thread, target, (int) argument);
            case CALLBACK -> calls.callback(thread, (int) argument);
            case CALLBACK_END -> calls.callbackEnds(thread);
            default -> {
                if (target != null) {
                    onObject(kind, thread, target, argument);
                }
            }
        }
    }

    /** Before an access goes into the trace. Returns its marks. */
    int access(ThreadState thread, Shadow shadow) {
        shadow.touch(thread);
        if (shadow.shared && !sharedData) {
            sharedData = true;
        }
        if (!thread.inOwnCode) {
            return Actions.INCIDENTAL;
        }
        signals.beforeEvent(thread);
        calls.inOwnCode(thread);
        sections.beforeOwnAccess(thread);
        thread.ownInInitialiser |= thread.regions > 0 || !thread.initialising.isEmpty();
        return Actions.OWN | (shadow.isBeingInitialisedBy(thread) ? Actions.INIT : 0);
    }

    /** Own code has looked at the object in a way that is no access. Under a lock, it may rely on what it saw. */
    void looked(ThreadState thread, Shadow shadow) {
        ThreadState writer = shadow.writer;
        if (thread.inOwnCode && writer != null && !writer.equals(thread) && OwnSections.holdsOwnLock(thread)) {
            order.release(writer, shadow, OwnSync.WHOLE);
            order.acquire(thread, shadow, OwnSync.WHOLE);
        }
    }

    /** Whether a lock that the thread is taking protects any own code that runs under it. */
    boolean protectsOwnCode(ThreadState thread, Object lock) {
        return ForeignCalls.running(thread) != null || lock.getClass().getName().startsWith("java.util.Collections$");
    }

    /** A join makes its thread speak for the one that has ended. */
    void joined(ThreadState thread) {
        signals.beforeEvent(thread);
    }

    void useClass(ThreadState thread, int type) {
        signals.acquire(thread, shadows.global(ReadsFrom.INITIALISATION + type), ReadsFrom.INITIALISATION + type);
    }

    /** An initialiser that ran no own code has published nothing of the application's. */
    void initialised(ThreadState thread, int type, boolean sawItBegin) {
        if (!sawItBegin) {
            signals.beforeAll(thread);
        } else if (thread.ownInInitialiser) {
            signals.signal(thread, shadows.global(ReadsFrom.INITIALISATION + type), ReadsFrom.INITIALISATION + type);
        }
        thread.ownInInitialiser &= thread.regions > 0 || !thread.initialising.isEmpty();
    }

    /** The initialiser of an untraced class has ended, and no hook tells who uses what it has made. */
    void exitedRegion(ThreadState thread) {
        if (thread.ownInInitialiser && thread.regions == 0 && thread.initialising.isEmpty()) {
            thread.ownInInitialiser = false;
            signals.beforeAll(thread);
        }
    }

    private void onObject(Kind kind, ThreadState thread, Object target, long argument) {
        switch (kind) {
            case OWN_RELEASE -> {
                if (!thread.isInHousekeeping()) {
                    thread.handOffs += target instanceof Runnable || target instanceof Future ? 1 : 0;
                    order.release(thread, shadows.of(target), OwnSync.keyOf(argument));
                }
            }
            case OWN_ACQUIRE -> {
                Shadow shadow = shadows.find(target);
                if (shadow != null) {
                    order.acquire(thread, shadow, OwnSync.keyOf(argument));
                }
            }
            case PASS -> calls.pass(thread, target);
            case TAKE -> calls.take(thread, target);
            case BORROW -> calls.borrow(thread, target);
            case GIVE_BACK -> calls.give(thread, target);
            case LAMBDA -> calls.madeLambda((Class<?>) target, (int) argument);
            case CREATED -> {
                if (parties.of(target).holdsOwnState()) {
                    shadows.of(target).touch(thread);
                }
            }
            default -> throw new IllegalStateException("the own trace has no case for " + kind);
        }
    }
}
