package dev.shortrace.agent.hang;

/**
 * Something that one thread holds and another may wait for. Besides real locks there are three stand-ins.
 *
 * <pre>
 * com.acme.Config.&lt;clinit&gt;            the initialisation of a class, held by the thread that runs it
 * worker#21.&lt;end&gt;                     the end of a thread, held by that thread
 * ReentrantReadWriteLock@17.&lt;queue&gt;   a writer's place in the queue, which no later reader passes
 * </pre>
 *
 * @param className the class of the object that is locked, or the class that is being initialised
 * @param hash the identity hash of that object, which is all that a thread dump tells about it
 */
record LockId(Kind kind, String className, int hash) {
    enum Kind {
        MONITOR,
        /** The synchronizer of a {@code ReentrantLock} or a {@code ReentrantReadWriteLock}. */
        SYNCHRONIZER,
        QUEUE,
        INITIALISATION,
        THREAD_END
    }

    static LockId of(Kind kind, Object object) {
        return new LockId(kind, object.getClass().getName(), System.identityHashCode(object));
    }

    boolean isOf(Object object) {
        return object.getClass().getName().equals(className) && System.identityHashCode(object) == hash;
    }
}
