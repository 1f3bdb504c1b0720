package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.OwnSync;
import dev.shortrace.agent.instrument.CallEffect;
import dev.shortrace.agent.record.Parties.Callee;
import dev.shortrace.agent.record.Parties.Party;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns what crosses the edge of own code into own order, without a look inside the code that is called.
 *
 * <ul>
 *   <li>A call on a synchroniser releases it if it may change it, and acquires it if the caller may learn from it.
 *   <li>An object that one thread gives to foreign code, and that another gets from foreign code, was handed over. So was
 *       a lambda that one thread gives and another runs.
 *   <li>A thread that asks a library's object a yes-or-no question comes after those that gave it commands. Under a lock
 *       of its own, any question counts.
 * </ul>
 */
final class ForeignCalls {
    /** Older frames were left by exceptions, or belong to a recursion that is deeper than matters here. */
    private static final int MOST_FRAMES = 32;

    /** A callback that takes more than this out of its parameter is going through a collection. */
    private static final int MOST_LENT = 16;

    private final OwnOrder order;
    private final Signals signals;
    private final Shadows shadows;
    private final Types types;
    private final Parties parties;

    /** A call from own code that has not returned, or with no site, an own method that foreign code has called. */
    static final class Frame {
        final int site;
        private final List<Shadow> passed = new ArrayList<>(0);
        private @Nullable Party party;
        private @Nullable Shadow receiver;
        private int effect;
        private int key;

        /** A callback's parameter that is a library's object, and so may be a wrapper around an own one. */
        private @Nullable Shadow wrapper;

        /** The callback on whose wrapper this call is made. */
        private @Nullable Frame unwrapsFor;

        /** Whether foreign code is running, as far as is known. */
        private boolean running;

        private Frame(int site) {
            this.site = site;
        }

        private boolean has(int bits) {
            return (effect & bits) != 0;
        }

        private boolean calls(Callee callee) {
            return party != null && party.callee() == callee;
        }
    }

    ForeignCalls(OwnOrder order, Signals ownSignals, Shadows shadows, Types types, Parties parties) {
        this.order = order;
        this.signals = ownSignals;
        this.shadows = shadows;
        this.types = types;
        this.parties = parties;
    }

    /** The call from own code that the thread is in, or null if it is in own code or was not called from there. */
    static @Nullable Frame running(ThreadState thread) {
        Frame top = thread.frames.isEmpty() ? null : thread.frames.get(thread.frames.size() - 1);
        return top != null && top.running ? top : null;
    }

    /** Own code is running. If a call seemed to be, it has thrown, or has called a method that has no hook for that. */
    void inOwnCode(ThreadState thread) {
        Frame call = running(thread);
        if (call != null) {
            call.running = false;
            observe(thread, call);
        }
    }

    void callOut(ThreadState thread, @Nullable Object receiver, int site, int effect, int key) {
        inOwnCode(thread);
        Frame callback = innermostCallback(thread);
        Frame call = push(thread, site);
        if (receiver != null && callback != null && callback.wrapper != null && callback.wrapper.refersTo(receiver)) {
            call.unwrapsFor = callback;
        }
        call.effect = effect;
        call.key = key;
        call.party = receiver == null ? null : parties.of(receiver);
        call.running = !call.calls(Callee.OWN);
        if (receiver != null && call.calls(Callee.SYNCHRONISER)) {
            call.receiver = shadows.of(parties.ownerOf(receiver));
            if (call.has(CallEffect.UPDATES)) {
                update(thread, call, call.receiver);
            }
        } else if (receiver != null && call.calls(Callee.LIBRARY) && !call.has(CallEffect.INERT)) {
            boolean command = !call.has(CallEffect.USED);
            boolean asks = call.has(CallEffect.ASKS) || OwnSections.holdsOwnLock(thread);
            call.receiver = command || asks ? shadows.of(receiver) : null;
            if (command && call.receiver != null) {
                order.release(thread, call.receiver, OwnSync.WHOLE);
            }
        }
    }

    void pass(ThreadState thread, Object argument) {
        Frame call = running(thread);
        Shadow handed = call == null ? null : give(thread, argument);
        if (call != null && handed != null) {
            call.passed.add(handed);
        }
    }

    void returned(ThreadState thread, @Nullable Object result, int site) {
        Frame call = pop(thread, site);
        if (call == null) {
            // The call began before a gap, so it may have waited for a lock or a queue that is not known here.
            signals.afterAll(thread);
            return;
        }
        if (call.calls(Callee.OWN)) {
            return;
        }
        observe(thread, call);
        if (call.party != null && call.party.unseenFuture() && call.has(CallEffect.AWAITS)) {
            signals.afterAll(thread);
        }
        if (result != null) {
            take(thread, result);
            if (call.unwrapsFor != null) {
                lend(call.unwrapsFor, result);
            }
        }
    }

    void madeLambda(Class<?> type, int key) {
        types.of(type).lambdaKey = key;
    }

    void callback(ThreadState thread, int lambdaKey) {
        Frame call = running(thread);
        if (call != null && call.receiver != null && call.calls(Callee.SYNCHRONISER)) {
            order.acquire(thread, call.receiver, call.key);
        }
        push(thread, 0);
        if (lambdaKey != 0) {
            order.takeOver(thread, shadows.lambda(lambdaKey));
        }
    }

    void take(ThreadState thread, Object object) {
        Shadow shadow = shadows.find(object);
        if (shadow != null) {
            order.takeOver(thread, shadow);
        }
    }

    /** The next stage of a pipeline gets the object as this callback leaves it. */
    void borrow(ThreadState thread, Object object) {
        take(thread, object);
        Frame callback = innermostCallback(thread);
        if (callback != null) {
            lend(callback, object);
            if (parties.of(object).callee() == Callee.LIBRARY
                    && !parties.of(object).holdsOwnState()) {
                callback.wrapper = shadows.of(object);
            }
        }
    }

    /** The object goes back to the library when the callback ends. */
    private void lend(Frame callback, Object object) {
        if (callback.passed.size() < MOST_LENT && parties.of(object).holdsOwnState()) {
            callback.passed.add(shadows.of(object));
        }
    }

    private static @Nullable Frame innermostCallback(ThreadState thread) {
        Frame top = thread.frames.isEmpty() ? null : thread.frames.get(thread.frames.size() - 1);
        return top != null && top.site == 0 ? top : null;
    }

    /** Returns what stands for the object in a hand-over, or null if it is of no interest. */
    @Nullable
    Shadow give(ThreadState thread, Object object) {
        int lambdaKey = types.of(object.getClass()).lambdaKey;
        if (lambdaKey == 0 && !parties.of(object).holdsOwnState()) {
            return null;
        }
        Shadow shadow = lambdaKey == 0 ? shadows.of(object) : shadows.lambda(lambdaKey);
        shadow.touch(thread);
        order.handOver(thread, shadow);
        return shadow;
    }

    /** What the callback has done is part of the call, which may publish it before it returns. */
    void callbackEnds(ThreadState thread) {
        Frame callback = pop(thread, 0);
        if (callback != null) {
            handOverAgain(thread, callback);
        }
        Frame call = running(thread);
        if (call == null) {
            return;
        }
        handOverAgain(thread, call);
        if (call.receiver != null && call.calls(Callee.SYNCHRONISER) && call.has(CallEffect.COMPUTES)) {
            update(thread, call, call.receiver);
        }
    }

    private void handOverAgain(ThreadState thread, Frame frame) {
        for (Shadow passed : frame.passed) {
            if (!passed.isGlobal) {
                order.handOver(thread, passed);
            }
        }
    }

    /** Consumers of one queue do not order each other, and neither do its producers. */
    private void update(ThreadState thread, Frame call, Shadow receiver) {
        if (call.party != null && call.party.isQueue() && call.has(CallEffect.REMOVES)) {
            order.releaseRemoval(thread, receiver);
        } else {
            order.release(thread, receiver, call.key);
        }
    }

    private void observe(ThreadState thread, Frame call) {
        Shadow receiver = call.receiver;
        if (receiver == null || call.party == null) {
            return;
        }
        if (call.calls(Callee.LIBRARY)) {
            if (call.has(CallEffect.USED)) {
                order.acquire(thread, receiver, OwnSync.WHOLE);
            }
        } else if (call.party.isQueue()) {
            if (!call.has(CallEffect.ADDS)) {
                order.acquire(thread, receiver, OwnSync.WHOLE);
            }
            if (!call.has(CallEffect.REMOVES)) {
                order.acquireRemovals(thread, receiver);
            }
        } else if (call.has(CallEffect.OBSERVES)) {
            order.acquire(thread, receiver, call.key);
        }
    }

    private static Frame push(ThreadState thread, int site) {
        if (thread.frames.size() == MOST_FRAMES) {
            thread.frames.remove(0);
        }
        Frame frame = new Frame(site);
        thread.frames.add(frame);
        return frame;
    }

    /** Removes the innermost frame of this site, and those that exceptions have left above it. */
    private static @Nullable Frame pop(ThreadState thread, int site) {
        List<Frame> frames = thread.frames;
        for (int at = frames.size() - 1; at >= 0; at--) {
            Frame frame = frames.get(at);
            if (frame.site == site) {
                frames.subList(at, frames.size()).clear();
                return frame;
            }
        }
        return null;
    }
}
