package dev.shortrace.agent.hooks;

import java.lang.reflect.Field;

/**
 * Shows the JIT that recording is sometimes on and sometimes off. It would otherwise compile the program for the one
 * state that it has seen, and throw all that code away at the next burst.
 */
public final class WarmUp {
    /** HotSpot starts to profile a method after about 400 calls. */
    private static final int ROUNDS = 1200;

    private WarmUp() {}

    /** Call it before the ring first opens, so that nothing is recorded. */
    public static void run() {
        Object[] array = new Object[1];
        Field field = WarmUp.class.getDeclaredFields()[0];
        for (int round = 0; round < ROUNDS; round++) {
            Ring.on = round % 8 == 0;
            data(array);
            order(array, field);
        }
        Ring.on = false;
        RepeatFilter.dropAll();
    }

    private static void data(Object[] array) {
        Data.read(array, 0);
        Data.write(array, 0);
        Data.readStatic(array, 0);
        Data.writeStatic(array, 0);
        Data.readElement(array, 0, 0);
        Data.writeElement(array, 0, 0);
        Data.writeReference(null, array, 0, 0);
        Data.copy(array, 0, array, 0, 0, 0);
        Data.call(array, 0);
        Data.afterChange(array, Data.beforeChange(array, 0), 0);
        Data.untraced();
        Data.use(0);
        Data.validated();
    }

    private static void order(Object object, Field field) {
        Order.volatileRead(object, 0);
        Order.volatileWrite(object, 0);
        Order.volatileReadStatic(object, 0);
        Order.volatileWriteStatic(object, 0);
        Order.acquire(object, 0);
        Order.release(object, 0);
        Order.reflectedRead(field, object);
        Order.reflectedWrite(field, object);
        Order.alive(true, object);
        Order.enterHousekeeping();
        Order.exitHousekeeping();
        Order.afterAll();
        Order.beforeAll();
        Order.nativeSend(-1);
        Order.nativeReceive(-1);
        Order.send(object);
        Order.receive(object);
        Locks.lock(object);
        Locks.lockTraced(object, 0);
        Locks.unlock(object);
        Locks.setOwner(object, null);
        Locks.readLock(object);
        Locks.readUnlock(object);
        Locks.claim(object, 0);
        Locks.leave(0);
        Locks.observe(object);
        Locks.tried(true, object);
    }
}
