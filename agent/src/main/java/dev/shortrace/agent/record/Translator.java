package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.Kind;
import dev.shortrace.agent.hooks.Labels;
import dev.shortrace.agent.hooks.Ring;
import dev.shortrace.agent.instrument.LoadedClasses;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.detectors.Op;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns what the hooks saw into the events of a trace. All of this package runs on the recorder's thread. */
final class Translator implements Ring.Reader {
    /** The kinds by which a thread learns nothing from the critical sections that it is in. */
    private static final Set<Kind> ONLY_LOCKING =
            EnumSet.of(Kind.LOCK, Kind.SET_OWNER, Kind.CLAIM, Kind.TRY_LOCK, Kind.USE);

    private static final Set<Kind> HOLDS = EnumSet.of(Kind.ARRIVE, Kind.HOLD, Kind.RESUME);

    private final TraceBuilder trace;
    private final Sites sites;
    private final ThreadTable threads = new ThreadTable();
    private final Sockets sockets = new Sockets();
    private final Types types;
    private final Shadows shadows;
    private final Signals signals;
    private final Sections sections;
    private final ReadsFrom readsFrom;
    private final Variables variables;
    private final JdkObjects jdkObjects;
    private final FieldOffsets fieldOffsets;
    private final Holders holders;
    private final CallTargets callTargets;
    private final OwnTrace ownTrace;
    private final @Nullable Traps traps;
    private long position;

    Translator(TraceBuilder trace, Sites sites, LoadedClasses classes, @Nullable Traps traps) {
        this.traps = traps;
        this.trace = trace;
        this.sites = sites;
        types = new Types(sites);
        callTargets = new CallTargets(sites, types, classes);
        shadows = new Shadows(types);
        ownTrace = new OwnTrace(trace, shadows, types, classes);
        signals = Signals.full(trace, shadows, new SignalLabels(sites));
        sections = new Sections(trace, signals, sites, ownTrace.sections);
        readsFrom = new ReadsFrom(signals, shadows);
        variables = new Variables(trace, sites, readsFrom, sections, ownTrace);
        jdkObjects = new JdkObjects(trace, sites, types, shadows, variables, sections, callTargets);
        holders = new Holders(sites, types, shadows);
        fieldOffsets = new FieldOffsets(sites, types);
    }

    /** Forgets all about the objects, as the detector will at the gap that goes with this. */
    void forget() {
        shadows.clear();
        signals.clear();
        jdkObjects.clear();
        Labels.forget();
        ownTrace.clear();
        if (traps != null) {
            traps.clear();
        }
        threads.beginStretch();
    }

    boolean tracksMoreThan(int objects, boolean thorough) {
        return shadows.exceed(objects, thorough);
    }

    boolean sharedData() {
        return ownTrace.sharedData();
    }

    TraceNames names() {
        return new TraceNames(threads, sites);
    }

    void collectStarts() {
        threads.collectStarts();
    }

    @Override
    public int expect(int hash) {
        return shadows.touch(hash);
    }

    @Override
    public void stack(@Nullable Object stack) {
        trace.setStack(stack);
    }

    @Override
    public void accept(Kind kind, Thread javaThread, @Nullable Object target, int hash, int site, long argument) {
        ThreadState thread = threads.of(javaThread);
        if (kind.mayRelease()) {
            thread.lastRead = 0;
            thread.suspectedWrite = null;
        }
        if (kind.isLabel()) {
            label(thread, kind, target, hash, site, argument);
            return;
        }
        if (kind.isOwnSync()) {
            ownTrace.accept(kind, thread, target, site, argument);
            return;
        }
        position++;
        if (thread.conditional != null) {
            signals.decide(thread, kind != Kind.NOT_RELEASED);
        }
        signals.beforeEvent(thread);
        Shadow copied = kind == Kind.WRITE_RANGE ? thread.reading : null;
        readsFrom.settle(thread, position);
        Section unclaimed = thread.unclaimed;
        if (unclaimed != null) {
            boolean claimed = kind == Kind.CLAIM && unclaimed.lock.refersTo(target);
            sections.decide(thread, unclaimed, claimed ? site : Sites.NONE);
        }
        if (thread.mayLagBehindPinned && !ONLY_LOCKING.contains(kind)) {
            sections.followAll(thread);
        }
        if (traps != null && HOLDS.contains(kind)) {
            traps.accept(kind, thread, target, site);
        } else if (target == null) {
            withoutTarget(thread, kind, site, argument);
        } else if (kind.isAccess()) {
            thread.tracedInRegion = true;
            thread.tracedInStretch = true;
            if (thread.inAgent > 0) {
                // The program did not ask for this access, so it must not race.
                sections.untraced(thread);
            } else {
                thread.optimistic = thread.unvalidated || site >= Kind.OPTIMISTIC_ACCESS;
                thread.lastSite = site & ~Kind.OPTIMISTIC_ACCESS;
                thread.inOwnCode = sites.isOwn(thread.lastSite);
                access(thread, kind, target, hash, thread.lastSite, argument);
            }
        } else {
            order(thread, kind, target, hash, site, argument);
        }
        if (copied != null) {
            thread.reading = copied;
        }
        thread.position = position;
        thread.since = position;
    }

    private void label(ThreadState thread, Kind kind, @Nullable Object target, int hash, int site, long argument) {
        if (target == null) {
            trace.tests().end(thread);
        } else if (kind == Kind.HOLDER) {
            holders.note(thread, target, hash, site, argument != 0);
        } else {
            trace.tests()
                    .begin(
                            thread,
                            ((Class<?>) target).getName() + "."
                                    + sites.get(site).method());
        }
    }

    private void access(ThreadState thread, Kind kind, Object target, int hash, int site, long argument) {
        switch (kind) {
            case READ, WRITE, READ_ELEMENT, WRITE_ELEMENT -> {
                Op op = kind == Kind.READ || kind == Kind.READ_ELEMENT ? Op.READ : Op.WRITE;
                variables.access(
                        thread,
                        op,
                        shadows.of(target, hash),
                        kind == Kind.READ_ELEMENT || kind == Kind.WRITE_ELEMENT,
                        (int) argument,
                        site);
            }
            case READ_STATIC, WRITE_STATIC -> {
                Op op = kind == Kind.READ_STATIC ? Op.READ : Op.WRITE;
                Shadow holder = shadows.of(Types.holder((Class<?>) target, sites.get((int) argument)));
                variables.access(thread, op, holder, false, (int) argument, site);
            }
            case READ_RANGE, WRITE_RANGE -> {
                Op op = kind == Kind.READ_RANGE ? Op.READ : Op.WRITE;
                variables.range(thread, op, shadows.of(target, hash), (int) (argument >>> 32), (int) argument, site);
            }
            case READ_AT_OFFSET, WRITE_AT_OFFSET -> {
                int field = fieldOffsets.fieldAt(target, argument);
                if (field != Sites.NONE) {
                    Op op = kind == Kind.READ_AT_OFFSET ? Op.READ : Op.WRITE;
                    variables.access(thread, op, shadows.of(target, hash), false, field, site);
                }
            }
            case CALL -> jdkObjects.call(thread, target, hash, site, argument);
            default -> throw unhandled(kind);
        }
    }

    private void order(ThreadState thread, Kind kind, Object target, int hash, int site, long argument) {
        switch (kind) {
            case VOLATILE_READ, ACQUIRE -> acquire(thread, shadows.find(target, hash), site, argument);
            case VOLATILE_WRITE, RELEASE -> release(thread, target, hash, site, argument);
            case CONDITIONAL_RELEASE -> signals.releaseConditionally(thread, shadows.of(target, hash), argument);
            case KEY -> jdkObjects.key(thread, target, argument != 0);
            case CALL_IN_WRAPPER -> jdkObjects.callInWrapper(thread, target, hash, site, argument);
            case DISPATCH -> {
                if (sections.hasMovable(thread) && callTargets.runsUnseenCode((Class<?>) target, site)) {
                    sections.untraced(thread);
                }
            }
            case STATIC_VOLATILE_READ, STATIC_VOLATILE_WRITE -> {
                Class<?> holder = Types.holder((Class<?>) target, sites.get(site));
                long offset = types.offset(types.of(holder), site);
                if (kind == Kind.STATIC_VOLATILE_READ) {
                    acquire(thread, shadows.find(holder), Sites.NONE, offset);
                } else {
                    release(thread, holder, System.identityHashCode(holder), Sites.NONE, offset);
                }
            }
            case LOCK ->
                sections.lockMonitor(thread, shadows.of(target, hash), site, ownTrace.protectsOwnCode(thread, target));
            case SET_OWNER ->
                sections.setOwner(thread, shadows.of(target, hash), ownTrace.protectsOwnCode(thread, target));
            case TRY_LOCK -> thread.trying = shadows.of(target, hash).id;
            case UNLOCK, CLEAR_OWNER -> sections.unlock(thread, shadows.of(target, hash));
            case WAIT -> sections.startWaiting(thread, shadows.of(target, hash));
            case WAKE -> sections.wake(thread, shadows.of(target, hash));
            case READ_LOCK ->
                sections.readLock(
                        thread, shadows.of(target, hash), argument != 0, ownTrace.protectsOwnCode(thread, target));
            case READ_UNLOCK -> sections.readUnlock(thread, shadows.of(target, hash));
            case OBSERVE -> sections.observe(thread, shadows.of(target, hash));
            case FORK -> fork(thread, threads.of((Thread) target));
            case JOIN -> join(thread, threads.of((Thread) target));
            case SEND, RECEIVE -> {
                long key = sockets.key(target, kind == Kind.SEND);
                withoutTarget(thread, kind == Kind.SEND ? Kind.RELEASE : Kind.ACQUIRE, Sites.NONE, key);
            }
            case CLAIM -> {
                // It has been dealt with above.
            }
            default -> throw unhandled(kind);
        }
    }

    private void withoutTarget(ThreadState thread, Kind kind, int site, long argument) {
        switch (kind) {
            case ACQUIRE, RELEASE, CONDITIONAL_RELEASE -> {
                // An address or a pair of ports, which must not leave the process. A collision only adds order.
                long key = (argument * 0x9E3779B97F4A7C15L) >>> 44;
                if (kind == Kind.ACQUIRE) {
                    signals.acquire(thread, shadows.global(key), key);
                } else {
                    signals.release(thread, shadows.global(key), key);
                }
            }
            case UNTRACED -> sections.untraced(thread);
            case LEAVE -> sections.leave(thread, site);
            case USE -> {
                readsFrom.useClass(thread, (int) argument);
                ownTrace.useClass(thread, (int) argument);
            }
            case INITIALISING -> thread.initialising.add((int) argument);
            case INITIALISED -> initialised(thread, (int) argument);
            case ENTER_REGION -> {
                thread.tracedInRegion &= thread.regions > 0;
                thread.count(argument, 1);
            }
            case EXIT_REGION -> exitRegion(thread, argument);
            case TRACED_IN_REGION -> {
                thread.tracedInRegion = true;
                thread.tracedInStretch = true;
                thread.missedAcquires = thread.inAgent > 0;
                if (!thread.missedAcquires) {
                    signals.afterAll(thread);
                }
            }
            case SAMPLED -> thread.sampled = true;
            case AFTER_ALL -> signals.afterAll(thread);
            case BEFORE_ALL -> signals.beforeAll(thread);
            case OPTIMISTIC, VALIDATED -> thread.unvalidated = kind == Kind.OPTIMISTIC;
            default -> {
                // It has been dealt with above, or is an access through null, which is about to throw.
            }
        }
    }

    private void acquire(ThreadState thread, @Nullable Shadow shadow, int field, long key) {
        if (shadow != null && !signals.addsNoOrder(thread, shadow)) {
            signals.acquire(thread, shadow, keyOf(shadow, field, key));
        }
    }

    private void release(ThreadState thread, Object target, int hash, int field, long key) {
        if (!thread.isInHousekeeping()) {
            Shadow shadow = shadows.of(target, hash);
            signals.signal(thread, shadow, keyOf(shadow, field, key));
        }
    }

    /** An instance field's offset if there is a field, and otherwise the key. */
    private long keyOf(Shadow shadow, int field, long key) {
        return field == Sites.NONE ? key : types.offset(shadow.isClass ? types.of(Class.class) : shadow.type, field);
    }

    private void fork(ThreadState parent, ThreadState child) {
        if (!child.forked && child.position == 0) {
            child.forked = true;
            child.epochIsOver = true;
            child.test = trace.tests().of(parent);
            child.since = position;
            parent.handOffs++;
            trace.thread(parent, Op.FORK, child);
        }
    }

    /** A thread that is about to start is not alive either, and so may be joined again later. */
    private void join(ThreadState thread, ThreadState other) {
        boolean changed = !other.equals(thread.lastJoined) || other.position != thread.lastJoinedAt;
        if (changed && (other.forked || other.position != 0)) {
            thread.lastJoined = other;
            thread.lastJoinedAt = other.position;
            // The joining thread speaks for it from now on.
            other.progress.unsignalled = false;
            other.ownProgress.unsignalled = false;
            ownTrace.joined(thread);
            trace.thread(thread, Op.JOIN, other);
        }
    }

    private void initialised(ThreadState thread, int type) {
        readsFrom.initialised(thread, type);
        boolean sawItBegin = !thread.initialising.isEmpty();
        if (!sawItBegin) {
            // It began before this stretch, so the objects that it wrote are not marked.
            signals.beforeAll(thread);
        } else {
            thread.initialising.remove(thread.initialising.size() - 1);
        }
        ownTrace.initialised(thread, type, sawItBegin);
    }

    /** No hook tells who uses what an untraced initialiser or a linkage has made, so it is ordered before everybody. */
    private void exitRegion(ThreadState thread, long region) {
        if (thread.regions > 0 ? thread.tracedInRegion : thread.tracedInStretch) {
            signals.beforeAll(thread);
        }
        if (thread.regions > 0) {
            thread.count(region, -1);
        }
        if (thread.missedAcquires && thread.inAgent == 0) {
            // What the agent itself runs needs no order, but traced code may follow in a region around it.
            thread.missedAcquires = false;
            if (thread.housekeeping > 0) {
                signals.afterAll(thread);
            }
        }
        ownTrace.exitedRegion(thread);
    }

    private static IllegalStateException unhandled(Kind kind) {
        return new IllegalStateException("the recorder has no case for " + kind);
    }
}
