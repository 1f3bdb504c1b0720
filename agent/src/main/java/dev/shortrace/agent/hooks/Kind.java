package dev.shortrace.agent.hooks;

/** What a slot of the {@link Ring} holds. Each comment names the slot's target, then its argument if it has one. */
public final class Kind {
    /** The object, or the class for a static field; the field's number. */
    public static final int READ = 1;

    public static final int WRITE = 2;

    /** The array; the index. */
    public static final int READ_ELEMENT = 3;

    public static final int WRITE_ELEMENT = 4;

    /** The array; the first index in the high half and the length in the low. */
    public static final int READ_RANGE = 5;

    public static final int WRITE_RANGE = 6;

    /** The receiver of a call that may be on an unsynchronised JDK object. */
    public static final int CALL = 7;

    /** The receiver of a call that has returned; 1 if its structure changed. */
    public static final int RETURN = 8;

    /** The kinds up to this one are data accesses, which only traced code makes. */
    public static final int LAST_ACCESS = RETURN;

    /** The object, or the class for a static field. The site names the field. */
    public static final int VOLATILE_READ = 9;

    /** An object or null; an offset, an address or one of the keys below. */
    public static final int ACQUIRE = 10;

    /** The kinds up to this one leave their thread in its epoch; see {@link Repeats}. */
    static final int LAST_THAT_RELEASES_NOTHING = ACQUIRE;

    public static final int VOLATILE_WRITE = 11;
    public static final int RELEASE = 12;

    /** The monitor. The site is 0 in untraced code. */
    public static final int LOCK = 13;

    public static final int UNLOCK = 14;
    public static final int WAIT = 15;
    public static final int WAKE = 16;

    /** The synchronizer of a {@code ReentrantLock} or {@code ReentrantReadWriteLock}. */
    public static final int OWN = 17;

    public static final int DISOWN = 18;
    public static final int READ_LOCK = 19;
    public static final int READ_UNLOCK = 20;

    /** The {@code Lock} that traced code has just taken. */
    public static final int CLAIM = 21;

    /** A traced method that takes a {@code Lock} is ending. */
    public static final int LEAVE = 22;

    /** The {@code ReentrantLock} whose state was looked at. */
    public static final int OBSERVE = 23;

    /** Untraced code is about to run. */
    public static final int UNTRACED = 24;

    /** The other thread. */
    public static final int FORK = 25;

    public static final int JOIN = 26;

    /** None; the hash of the traced class's name. */
    public static final int INITIALISING = 27;

    public static final int INITIALISED = 28;
    public static final int USE = 29;

    /** None; 1 if the region is the JDK's housekeeping, 0 if it is the initialiser of an untraced class. */
    public static final int ENTER_REGION = 30;

    public static final int EXIT_REGION = 31;

    /** This thread comes after all that has happened. */
    public static final int AFTER_ALL = 32;

    /** This thread comes before all that will happen. */
    public static final int BEFORE_ALL = 33;

    /** None; 1 at the start of an optimistic read and 0 at its validation. */
    public static final int OPTIMISTIC = 34;

    /** The socket. */
    public static final int SEND = 35;

    public static final int RECEIVE = 36;

    /** The key of an object that is handed from one thread to another as a whole. */
    public static final long HAND_OVER = -1;

    /** The key of a thread's {@code LockSupport} permit. */
    public static final long PERMIT = -2;

    private Kind() {}
}
