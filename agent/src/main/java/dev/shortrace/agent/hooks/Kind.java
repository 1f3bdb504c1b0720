package dev.shortrace.agent.hooks;

/**
 * What a slot of the {@link Ring} holds. Each comment names the slot's target, then its argument if it has one. The
 * order of the constants means nothing.
 */
public enum Kind {
    /** The class that the instruction names; the field's number. */
    READ_STATIC(Group.ACCESS),

    WRITE_STATIC(Group.ACCESS),

    /** The object; the field's number. */
    READ(Group.ACCESS),

    WRITE(Group.ACCESS),

    /** The array; the index. */
    READ_ELEMENT(Group.ACCESS),

    WRITE_ELEMENT(Group.ACCESS),

    /** The array; the first index in the high half and the length in the low. */
    READ_RANGE(Group.ACCESS),

    WRITE_RANGE(Group.ACCESS),

    /** What may be an unsynchronised JDK object; see {@link CallStep}. */
    CALL(Group.ACCESS),

    /** As {@link #CALL}, in a synchronized wrapper of the JDK. It is an access if traced code has called the wrapper. */
    CALL_IN_WRAPPER(Group.NO_RELEASE),

    /** The key of a map that the next call is about; 1 if the map tells keys apart by identity. */
    KEY(Group.NO_RELEASE),

    /** The object, or the class of a static field; the field's offset. */
    READ_AT_OFFSET(Group.ACCESS),

    WRITE_AT_OFFSET(Group.ACCESS),

    /** The object, or the class that the instruction names. The site names the field. */
    VOLATILE_READ(Group.NO_RELEASE),

    STATIC_VOLATILE_READ(Group.NO_RELEASE),

    /** An object or null; an offset, an address or one of the keys below. */
    ACQUIRE(Group.NO_RELEASE),

    /** An array, a JDK object or a lock; 1 for a lock. The site names a field that holds it. */
    HOLDER(Group.LABEL),

    /** The class of the test. The site is in its method. */
    TEST_BEGINS(Group.LABEL),

    TEST_ENDS(Group.LABEL),

    /** Untraced code is about to run. */
    UNTRACED(Group.NO_RELEASE),

    /** {@link Sampling} leaves out an access of this thread for the first time. */
    SAMPLED(Group.NO_RELEASE),

    /** The class of a receiver, whose method the site names, or that of an argument which the JDK is given. */
    DISPATCH(Group.NO_RELEASE),

    /** The thread's {@link #CONDITIONAL_RELEASE} has written nothing. */
    NOT_RELEASED(Group.NO_RELEASE),

    /** A traced method that takes a {@code Lock} is ending. */
    LEAVE(Group.NO_RELEASE),

    /** None; the hash of the traced class's name. */
    USE(Group.NO_RELEASE),

    /** As their counterparts above. */
    VOLATILE_WRITE(Group.MAY_RELEASE),

    STATIC_VOLATILE_WRITE(Group.MAY_RELEASE),
    RELEASE(Group.MAY_RELEASE),

    /** As {@link #RELEASE}, before a compare-and-set. */
    CONDITIONAL_RELEASE(Group.MAY_RELEASE),

    INITIALISING(Group.MAY_RELEASE),
    INITIALISED(Group.MAY_RELEASE),

    /** The monitor. The site is 0 in untraced code. */
    LOCK(Group.MAY_RELEASE),

    UNLOCK(Group.MAY_RELEASE),
    WAIT(Group.MAY_RELEASE),
    WAKE(Group.MAY_RELEASE),

    /** The synchronizer of a {@code ReentrantLock} or {@code ReentrantReadWriteLock}. */
    SET_OWNER(Group.MAY_RELEASE),

    CLEAR_OWNER(Group.MAY_RELEASE),
    READ_UNLOCK(Group.MAY_RELEASE),

    /** The synchronizer, which a {@code tryLock} is about to try for. */
    TRY_LOCK(Group.NO_RELEASE),

    /** The synchronizer; 1 if the read lock was taken, and 0 if it was not. */
    READ_LOCK(Group.MAY_RELEASE),

    /** The synchronizer of the lock that traced code has just taken. */
    CLAIM(Group.MAY_RELEASE),

    /** The synchronizer of a lock whose state was looked at. */
    OBSERVE(Group.MAY_RELEASE),

    /** The other thread. */
    FORK(Group.MAY_RELEASE),

    JOIN(Group.MAY_RELEASE),

    /** None; one of the regions below. */
    ENTER_REGION(Group.MAY_RELEASE),

    EXIT_REGION(Group.MAY_RELEASE),

    /** Traced code runs in a region in which the thread has been quiet; see {@link Housekeeping}. */
    TRACED_IN_REGION(Group.MAY_RELEASE),

    /** This thread comes after all that has happened. */
    AFTER_ALL(Group.MAY_RELEASE),

    /** This thread comes before all that will happen. */
    BEFORE_ALL(Group.MAY_RELEASE),

    /** An optimistic read starts, or is validated. */
    OPTIMISTIC(Group.MAY_RELEASE),

    VALIDATED(Group.MAY_RELEASE),

    /** The socket, or for a native one an {@code Integer} of its two ports. */
    SEND(Group.MAY_RELEASE),

    RECEIVE(Group.MAY_RELEASE),

    /** The stack of a thread that is about to run an instruction on a suspected line. */
    ARRIVE(Group.NO_RELEASE),

    /** The thread is held after that instruction, and goes on. */
    HOLD(Group.NO_RELEASE),

    RESUME(Group.NO_RELEASE),

    /** The object; its key, as {@link OwnSync#keyOf} reads it. */
    OWN_RELEASE(Group.OWN_RELEASE),

    OWN_ACQUIRE(Group.OWN),

    /** In the own trace, this thread comes after all that has happened. */
    OWN_AFTER_ALL(Group.OWN),

    /** The receiver of a call from own code, if it has one; the key in the high half and the effect in the low. */
    CALL_OUT(Group.OWN_RELEASE),

    /** An argument of that call. */
    PASS(Group.OWN_RELEASE),

    /** The result, if it is used; the call's site. */
    CALL_RETURNED(Group.OWN),

    /** None; the key of the lambda whose body begins, or 0. */
    CALLBACK(Group.OWN),

    /** A parameter of the callback; one that the library goes on with afterwards; and the callback's result. */
    TAKE(Group.OWN),

    BORROW(Group.OWN),
    GIVE_BACK(Group.OWN_RELEASE),
    CALLBACK_END(Group.OWN_RELEASE),

    /** The class of a lambda; its key. */
    LAMBDA(Group.OWN),

    /** An object that own code has made. */
    CREATED(Group.OWN);

    /** The key of an object that is handed from one thread to another as a whole. */
    public static final long HAND_OVER = -1;

    /** The key of a thread's {@code LockSupport} permit. */
    public static final long PERMIT = -2;

    /** The regions: the initialiser of an untraced class, housekeeping of the JDK, and that of the agent. */
    public static final long INITIALISER = 0;

    public static final long HOUSEKEEPING = 1;
    public static final long AGENT = 2;

    /** Marks the site of an access by one of the {@link OptimisticReaders}. */
    public static final int OPTIMISTIC_ACCESS = 1 << 24;

    /** The elements at the start of a range that go into the trace. */
    public static final int LONGEST_RANGE = 128;

    /** The same for input, output and buffers, which some programs do little else but fill and empty. */
    public static final int LONGEST_TRANSFER = 16;

    private final boolean access;
    private final boolean label;
    private final boolean mayRelease;
    private final boolean ownSync;

    /** What the hooks have to know about a kind. */
    private enum Group {
        /** A data access, which only traced code makes. */
        ACCESS,
        /** It orders no other thread after its own, which therefore stays in its epoch; see {@link RepeatFilter}. */
        NO_RELEASE,
        /** Any other event. This is the safe choice. */
        MAY_RELEASE,
        /** As the two above, for an event that only the own trace has. It may come while an access is under way. */
        OWN,
        OWN_RELEASE,
        /** It only gives names to what other events are about, and may come while an access is under way. */
        LABEL
    }

    Kind(Group group) {
        access = group == Group.ACCESS;
        label = group == Group.LABEL;
        mayRelease = group == Group.MAY_RELEASE || group == Group.OWN_RELEASE;
        ownSync = group == Group.OWN || group == Group.OWN_RELEASE;
    }

    public boolean isLabel() {
        return label;
    }

    /** Whether a report may show the event with its callers. */
    boolean hasStack() {
        return access
                || this == LOCK
                || this == CLAIM
                || this == SET_OWNER
                || this == READ_LOCK
                || this == CALL_IN_WRAPPER;
    }

    public boolean isAccess() {
        return access;
    }

    public boolean isOwnSync() {
        return ownSync;
    }

    public boolean mayRelease() {
        return mayRelease;
    }
}
