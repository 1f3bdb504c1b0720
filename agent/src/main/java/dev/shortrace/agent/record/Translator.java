package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.Kind;
import dev.shortrace.agent.hooks.Ring;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.record.TypeInfo.Role;
import dev.shortrace.detectors.Op;
import org.jspecify.annotations.Nullable;

/** Turns what the hooks saw into the events of a trace. All of this package runs on the recorder's thread. */
final class Translator implements Ring.Reader {
    private final TraceBuilder trace;
    private final Sites sites;
    private final Actors actors = new Actors();
    private final Sockets sockets = new Sockets();
    private final Types types;
    private final Shadows shadows;
    private final Signals signals;
    private final Sections sections;
    private final Accesses accesses;
    private final Variables variables;
    private long position;

    Translator(TraceBuilder trace, Sites sites) {
        this.trace = trace;
        this.sites = sites;
        types = new Types(sites);
        shadows = new Shadows(types);
        signals = new Signals(trace, shadows);
        sections = new Sections(trace, signals, sites);
        accesses = new Accesses(signals, shadows);
        variables = new Variables(trace, sites, types, shadows, accesses, sections);
    }

    /** Forgets all about the objects, as the detector will at the gap that goes with this. */
    void forget() {
        shadows.clear();
        signals.clear();
        actors.beginStretch();
    }

    boolean tracksMoreThan(int objects, boolean thorough) {
        return shadows.exceed(objects, thorough);
    }

    void collectStarts() {
        actors.collectStarts();
    }

    @Override
    public int expect(int hash) {
        return shadows.touch(hash);
    }

    @Override
    public void stack(Throwable stack) {
        trace.setStack(stack);
    }

    @Override
    public void accept(int kind, Thread thread, @Nullable Object target, int hash, int site, long argument) {
        Actor actor = actors.of(thread);
        position++;
        signals.acts(actor);
        Shadow copied = kind == Kind.WRITE_RANGE ? actor.reading : null;
        accesses.settle(actor, position);
        Section unclaimed = actor.unclaimed;
        if (unclaimed != null) {
            Object claimed = kind == Kind.CLAIM && target != null ? synchronizerOf(target) : null;
            sections.decide(actor, unclaimed, claimed != null && unclaimed.lock.refersTo(claimed) ? site : Sites.NONE);
        }
        if (target == null) {
            withoutTarget(actor, kind, site, argument);
        } else if (kind <= Kind.LAST_ACCESS) {
            actor.tracedInRegion = true;
            actor.tracedInStretch = true;
            if (actor.inAgent > 0) {
                // The program did not ask for this access, so it must not race.
                sections.untraced(actor);
            } else {
                actor.optimistic = actor.unvalidated || site >= Kind.BY_OPTIMIST;
                access(actor, kind, target, hash, site & ~Kind.BY_OPTIMIST, argument);
            }
        } else {
            order(actor, kind, target, hash, site, argument);
        }
        if (copied != null) {
            actor.reading = copied;
        }
        actor.position = position;
    }

    private void access(Actor actor, int kind, Object target, int hash, int site, long argument) {
        switch (kind) {
            case Kind.READ, Kind.WRITE, Kind.READ_ELEMENT, Kind.WRITE_ELEMENT -> {
                Op op = kind == Kind.READ || kind == Kind.READ_ELEMENT ? Op.READ : Op.WRITE;
                variables.access(actor, op, shadows.of(target, hash), kind >= Kind.READ_ELEMENT, (int) argument, site);
            }
            case Kind.READ_STATIC, Kind.WRITE_STATIC -> {
                Op op = kind == Kind.READ_STATIC ? Op.READ : Op.WRITE;
                Shadow holder = shadows.of(Types.holder((Class<?>) target, sites.get((int) argument)));
                variables.access(actor, op, holder, false, (int) argument, site);
            }
            case Kind.READ_RANGE, Kind.WRITE_RANGE -> {
                Op op = kind == Kind.READ_RANGE ? Op.READ : Op.WRITE;
                variables.range(actor, op, shadows.of(target, hash), (int) (argument >>> 32), (int) argument, site);
            }
            case Kind.CALL -> variables.call(actor, target, hash, site);
            default -> variables.returned(actor, target, hash, argument != 0, site);
        }
    }

    private void order(Actor actor, int kind, Object target, int hash, int site, long argument) {
        switch (kind) {
            case Kind.VOLATILE_READ, Kind.ACQUIRE -> acquire(actor, shadows.find(target, hash), site, argument);
            case Kind.VOLATILE_WRITE, Kind.RELEASE -> release(actor, target, hash, site, argument);
            case Kind.STATIC_VOLATILE_READ, Kind.STATIC_VOLATILE_WRITE -> {
                Class<?> holder = Types.holder((Class<?>) target, sites.get(site));
                long offset = types.offset(types.of(holder), site);
                if (kind == Kind.STATIC_VOLATILE_READ) {
                    acquire(actor, shadows.find(holder), Sites.NONE, offset);
                } else {
                    release(actor, holder, System.identityHashCode(holder), Sites.NONE, offset);
                }
            }
            case Kind.LOCK -> sections.lockMonitor(actor, shadows.of(target, hash), site);
            case Kind.OWN -> sections.own(actor, shadows.of(target, hash));
            case Kind.UNLOCK, Kind.DISOWN -> sections.unlock(actor, shadows.of(target, hash));
            case Kind.WAIT -> sections.startWaiting(actor, shadows.of(target, hash));
            case Kind.WAKE -> sections.wake(actor, shadows.of(target, hash));
            case Kind.READ_LOCK -> sections.readLock(actor, shadows.of(target, hash));
            case Kind.READ_UNLOCK -> sections.readUnlock(actor, shadows.of(target, hash));
            case Kind.OBSERVE -> {
                Object synchronizer = synchronizerOf(target);
                if (synchronizer != null) {
                    sections.observe(actor, shadows.of(synchronizer));
                }
            }
            case Kind.FORK -> fork(actor, actors.of((Thread) target));
            case Kind.JOIN -> join(actor, actors.of((Thread) target));
            case Kind.SEND, Kind.RECEIVE -> {
                long key = sockets.key(target, kind == Kind.SEND);
                withoutTarget(actor, kind == Kind.SEND ? Kind.RELEASE : Kind.ACQUIRE, Sites.NONE, key);
            }
            default -> {
                // A claim has been dealt with above.
            }
        }
    }

    private void withoutTarget(Actor actor, int kind, int site, long argument) {
        switch (kind) {
            case Kind.ACQUIRE, Kind.RELEASE -> {
                // An address or a pair of ports, which must not leave the process. A collision only adds order.
                long key = (argument * 0x9E3779B97F4A7C15L) >>> 44;
                if (kind == Kind.ACQUIRE) {
                    signals.acquire(actor, shadows.global(key), key);
                } else {
                    signals.release(actor, shadows.global(key), key);
                }
            }
            case Kind.UNTRACED -> sections.untraced(actor);
            case Kind.LEAVE -> sections.leave(actor, site);
            case Kind.USE -> accesses.useClass(actor, (int) argument);
            case Kind.INITIALISING -> actor.initialising.add((int) argument);
            case Kind.INITIALISED -> initialised(actor, (int) argument);
            case Kind.ENTER_REGION -> {
                actor.tracedInRegion &= actor.regions > 0;
                actor.count(argument, 1);
            }
            case Kind.EXIT_REGION -> exitRegion(actor, argument);
            case Kind.AFTER_ALL -> signals.afterAll(actor);
            case Kind.BEFORE_ALL -> signals.beforeAll(actor);
            case Kind.OPTIMISTIC, Kind.VALIDATED -> actor.unvalidated = kind == Kind.OPTIMISTIC;
            default -> {
                // An access through null, which is about to throw.
            }
        }
    }

    private void acquire(Actor actor, @Nullable Shadow shadow, int field, long key) {
        if (shadow != null && !signals.isNothingNew(actor, shadow)) {
            signals.acquire(actor, shadow, keyOf(shadow, field, key));
        }
    }

    private void release(Actor actor, Object target, int hash, int field, long key) {
        if (!actor.isQuiet()) {
            Shadow shadow = shadows.of(target, hash);
            signals.signal(actor, shadow, keyOf(shadow, field, key));
        }
    }

    /** An instance field's offset if there is a field, and otherwise the key. */
    private long keyOf(Shadow shadow, int field, long key) {
        return field == Sites.NONE ? key : types.offset(shadow.isClass ? types.of(Class.class) : shadow.type, field);
    }

    private void fork(Actor parent, Actor child) {
        if (!child.forked && child.position == 0) {
            child.forked = true;
            trace.thread(parent, Op.FORK, child);
        }
    }

    /** A thread that is about to start is not alive either, and so may be joined again later. */
    private void join(Actor actor, Actor other) {
        boolean news = !other.equals(actor.lastJoined) || other.position != actor.lastJoinedAt;
        if (news && (other.forked || other.position != 0)) {
            actor.lastJoined = other;
            actor.lastJoinedAt = other.position;
            // The joining thread speaks for it from now on.
            other.unsignalled = false;
            trace.thread(actor, Op.JOIN, other);
        }
    }

    private void initialised(Actor actor, int type) {
        accesses.initialised(actor, type);
        if (actor.initialising.isEmpty()) {
            // It began before this stretch, so the objects that it wrote are not marked.
            signals.beforeAll(actor);
        } else {
            actor.initialising.remove(actor.initialising.size() - 1);
        }
    }

    /** No hook tells who uses what an untraced initialiser or a linkage has made, so it is ordered before everybody. */
    private void exitRegion(Actor actor, long region) {
        if (actor.regions > 0 ? actor.tracedInRegion : actor.tracedInStretch) {
            signals.beforeAll(actor);
        }
        if (actor.regions > 0) {
            actor.count(region, -1);
        }
    }

    private @Nullable Object synchronizerOf(Object lock) {
        TypeInfo type = types.of(lock.getClass());
        return type.role == Role.LOCK ? Types.U.getReference(lock, type.delegate) : null;
    }
}
