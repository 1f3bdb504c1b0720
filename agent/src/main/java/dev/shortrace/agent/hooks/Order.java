package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import dev.shortrace.agent.jdk.Unsafe;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.channels.SelectableChannel;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The hooks for all ordering but locks. A release is recorded before it happens and an acquire after. */
public final class Order {
    private static final Unsafe U = Unsafe.getUnsafe();

    private static volatile @Nullable Runnable atExit;
    private static volatile @Nullable IntUnaryOperator ports;

    private Order() {}

    @Hook
    @ForceInline
    public static void volatileRead(Object target, int field) {
        if (Ring.on) {
            Events.signal(Kind.VOLATILE_READ, target, field, 0);
        }
    }

    @Hook
    @ForceInline
    public static void volatileWrite(Object target, int field) {
        if (Ring.on) {
            Events.signal(Kind.VOLATILE_WRITE, target, field, 0);
        }
    }

    @Hook
    @ForceInline
    public static void volatileReadStatic(Object type, int field) {
        if (Ring.on) {
            Events.signal(Kind.STATIC_VOLATILE_READ, type, field, 0);
        }
    }

    @Hook
    @ForceInline
    public static void volatileWriteStatic(Object type, int field) {
        if (Ring.on) {
            Events.signal(Kind.STATIC_VOLATILE_WRITE, type, field, 0);
        }
    }

    @Hook
    @ForceInline
    public static void acquire(@Nullable Object base, long offset) {
        if (Ring.on) {
            Events.signal(Kind.ACQUIRE, base, 0, offset);
        }
    }

    @Hook
    @ForceInline
    public static void release(@Nullable Object base, long offset) {
        if (Ring.on) {
            Events.signal(Kind.RELEASE, base, 0, offset);
        }
    }

    /** Before a compare-and-set, which one of the next hooks follows. */
    @Hook
    @ForceInline
    public static void mayRelease(@Nullable Object base, long offset) {
        if (Ring.on) {
            Events.signal(Kind.CONDITIONAL_RELEASE, base, 0, offset);
        }
    }

    @Hook
    @ForceInline
    public static void compared(boolean succeeded) {
        if (Ring.on && !succeeded) {
            Events.add(Kind.NOT_RELEASED, null, 0, 0);
        }
    }

    @Hook
    @ForceInline
    public static void exchangedInt(int found, int expected) {
        compared(found == expected);
    }

    @Hook
    @ForceInline
    public static void exchangedLong(long found, long expected) {
        compared(found == expected);
    }

    @Hook
    @ForceInline
    public static void exchangedReference(@Nullable Object found, @Nullable Object expected) {
        compared(found == expected);
    }

    /** After a read by reflection. From Java 18 on, that runs in classes which no agent is shown. */
    @Hook
    @ForceInline
    public static void reflectedRead(Object field, @Nullable Object target) {
        if (Ring.on) {
            reflected(field, target, Kind.ACQUIRE);
        }
    }

    @Hook
    @ForceInline
    public static void reflectedWrite(Object field, @Nullable Object target) {
        if (Ring.on) {
            reflected(field, target, Kind.RELEASE);
        }
    }

    @Hook
    public static void handOver(@Nullable Object object) {
        release(object, Kind.HAND_OVER);
    }

    @Hook
    public static void takeOver(@Nullable Object object) {
        acquire(object, Kind.HAND_OVER);
    }

    @Hook
    public static void unpark(@Nullable Thread thread) {
        release(thread, Kind.PERMIT);
    }

    @Hook
    public static void parked() {
        acquire(Thread.currentThread(), Kind.PERMIT);
    }

    /** The JVM reads the interrupt status by itself before it throws {@code InterruptedException}. */
    @Hook
    public static void interrupted() {
        acquire(Thread.currentThread(), Threads.INTERRUPTED);
    }

    @Hook
    public static void start(Object thread) {
        if (Threads.isUnwatched((Thread) thread)) {
            return;
        }
        ThreadStart.push((Thread) thread);
        if (Ring.on) {
            if (!Threads.isVirtual((Thread) thread)) {
                Sampling.beginWork();
            }
            Events.add(Kind.FORK, thread, 0, 0);
        }
    }

    @Hook
    @ForceInline
    public static void alive(boolean alive, Object thread) {
        if (Ring.on && !alive && thread instanceof Thread) {
            Events.add(Kind.JOIN, thread, 0, 0);
        }
    }

    /** After a join, which may have timed out. */
    @Hook
    @ForceInline
    public static void joined(Object thread) {
        if (Ring.on) {
            alive(((Thread) thread).isAlive(), thread);
        }
    }

    @Hook
    @ForceInline
    public static void state(Object state, Object thread) {
        if (Ring.on) {
            alive(state != Thread.State.TERMINATED, thread);
        }
    }

    @Hook
    @ForceInline
    public static void enterInitialiser() {
        if (Ring.on) {
            Events.add(Kind.ENTER_REGION, null, 0, Kind.INITIALISER);
        }
    }

    @Hook
    @ForceInline
    public static void exitInitialiser() {
        if (Ring.on) {
            Events.add(Kind.EXIT_REGION, null, 0, Kind.INITIALISER);
        }
    }

    @Hook
    @ForceInline
    public static void afterAll() {
        if (Ring.on) {
            Events.add(Kind.AFTER_ALL, null, 0, 0);
        }
    }

    @Hook
    @ForceInline
    public static void beforeAll() {
        if (Ring.on) {
            Events.add(Kind.BEFORE_ALL, null, 0, 0);
        }
    }

    /** The collector clears a reference only after every thread has done with its referent. */
    @Hook
    @ForceInline
    public static void dequeued(@Nullable Object reference) {
        if (reference != null) {
            afterAll();
        }
    }

    @Hook
    @ForceInline
    public static void send(Object socket) {
        if (Ring.on) {
            Events.add(Kind.SEND, socket, 0, 0);
        }
    }

    /** Before a file is sent to a channel of any kind. */
    @Hook
    public static void transfer(@Nullable Object channel) {
        if (Ring.on && channel instanceof SelectableChannel && Threads.loaderOf(channel.getClass()) == null) {
            send(channel);
        }
    }

    @Hook
    @ForceInline
    public static void receive(Object socket) {
        if (Ring.on) {
            Events.add(Kind.RECEIVE, socket, 0, 0);
        }
    }

    @Hook
    @ForceInline
    public static void nativeSend(int descriptor) {
        if (Ring.on) {
            nativeSocket(Kind.SEND, descriptor);
        }
    }

    @Hook
    @ForceInline
    public static void nativeReceive(int descriptor) {
        if (Ring.on) {
            nativeSocket(Kind.RECEIVE, descriptor);
        }
    }

    public static void setPorts(IntUnaryOperator ofDescriptor) {
        ports = ofDescriptor;
    }

    /** Before {@code System.gc()}, after which programs expect their weak references to be clear. */
    @Hook
    public static void collecting() {
        Ring.awaitRead(Thread.currentThread());
        RepeatFilter.dropAll();
    }

    public static void setAtExit(Runnable action) {
        atExit = action;
    }

    /** Just before the JVM halts, and so after the program's own shutdown hooks. */
    @Hook
    public static void exit() {
        Runnable action = atExit;
        if (action != null) {
            action.run();
        }
    }

    /** The JDK never calls this hook, so it may call the JDK. */
    @DontInline
    private static void nativeSocket(Kind kind, int descriptor) {
        IntUnaryOperator ofDescriptor = ports;
        if (ofDescriptor != null) {
            Events.add(kind, ofDescriptor.applyAsInt(descriptor), 0, 0);
        }
    }

    @DontInline
    private static void reflected(Object member, @Nullable Object target, Kind kind) {
        if (member instanceof Field field && Modifier.isVolatile(field.getModifiers())) {
            boolean isStatic = Modifier.isStatic(field.getModifiers());
            Object base = isStatic ? field.getDeclaringClass() : target;
            long offset = isStatic ? U.staticFieldOffset(field) : U.objectFieldOffset(field);
            Events.signal(kind, base, 0, offset);
        }
    }
}
