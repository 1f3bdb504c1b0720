package dev.shortrace.agent.hooks;

/** What a slot of the {@link Ring} holds. Each comment names the slot's target, then its argument if it has one. */
public final class Kind {
    /** The class that the instruction names; the field's number. These two come first. */
    public static final int READ_STATIC = 1;

    public static final int WRITE_STATIC = 2;

    /** The object; the field's number. */
    public static final int READ = 3;

    public static final int WRITE = 4;

    /** The array; the index. */
    public static final int READ_ELEMENT = 5;

    public static final int WRITE_ELEMENT = 6;

    /** The array; the first index in the high half and the length in the low. */
    public static final int READ_RANGE = 7;

    public static final int WRITE_RANGE = 8;

    /** The receiver of a call that may be on an unsynchronised JDK object. */
    public static final int CALL = 9;

    /** The receiver of a call that has returned; 1 if its structure changed. */
    public static final int RETURN = 10;

    /** The kinds up to this one are data accesses, which only traced code makes. */
    public static final int LAST_ACCESS = RETURN;

    /** The object, or the class that the instruction names. The site names the field. */
    public static final int VOLATILE_READ = 11;

    public static final int STATIC_VOLATILE_READ = 12;

    /** An object or null; an offset, an address or one of the keys below. */
    public static final int ACQUIRE = 13;

    /** Untraced code is about to run. */
    public static final int UNTRACED = 14;

    /** A traced method that takes a {@code Lock} is ending. */
    public static final int LEAVE = 15;

    /** None; the hash of the traced class's name. */
    public static final int USE = 16;

    /** The kinds up to this one leave their thread in its epoch; see {@link RepeatFilter}. */
    static final int LAST_THAT_RELEASES_NOTHING = USE;

    /** As their counterparts above. */
    public static final int VOLATILE_WRITE = 17;

    public static final int STATIC_VOLATILE_WRITE = 18;
    public static final int RELEASE = 19;
    public static final int INITIALISING = 20;
    public static final int INITIALISED = 21;

    /** The monitor. The site is 0 in untraced code. */
    public static final int LOCK = 22;

    public static final int UNLOCK = 23;
    public static final int WAIT = 24;
    public static final int WAKE = 25;

    /** The synchronizer of a {@code ReentrantLock} or {@code ReentrantReadWriteLock}. */
    public static final int OWN = 26;

    public static final int DISOWN = 27;
    public static final int READ_LOCK = 28;
    public static final int READ_UNLOCK = 29;

    /** The {@code Lock} that traced code has just taken. */
    public static final int CLAIM = 30;

    /** The {@code ReentrantLock} whose state was looked at. */
    public static final int OBSERVE = 31;

    /** The other thread. */
    public static final int FORK = 32;

    public static final int JOIN = 33;

    /** None; one of the regions below. */
    public static final int ENTER_REGION = 34;

    public static final int EXIT_REGION = 35;

    /** This thread comes after all that has happened. */
    public static final int AFTER_ALL = 36;

    /** This thread comes before all that will happen. */
    public static final int BEFORE_ALL = 37;

    /** An optimistic read starts, or is validated. */
    public static final int OPTIMISTIC = 38;

    public static final int VALIDATED = 39;

    /** The socket, or for a native one an {@code Integer} of its two ports. */
    public static final int SEND = 40;

    public static final int RECEIVE = 41;

    /** The key of an object that is handed from one thread to another as a whole. */
    public static final long HAND_OVER = -1;

    /** The key of a thread's {@code LockSupport} permit. */
    public static final long PERMIT = -2;

    /** The regions: the initialiser of an untraced class, housekeeping of the JDK, and that of the agent. */
    public static final long INITIALISER = 0;

    public static final long HOUSEKEEPING = 1;
    public static final long AGENT = 2;

    /** Marks the site of an access by one of the {@link OptimisticReaders}. */
    public static final int OPTIMISTIC_ACCESS = 1 << 25;

    /** The elements at the start of a range that go into the trace. */
    public static final int LONGEST_RANGE = 128;

    private Kind() {}
}
